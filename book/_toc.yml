format: jb-book
root: index
parts:
  - caption: Chapters
    chapters:
      - glob: "[0-9][0-9]_*"
  - caption: Look-up
    chapters:
      - file: notation
      - file: corrections
      - file: reference
  - caption: For lecturers and authors
    chapters:
      - file: writing_labs
