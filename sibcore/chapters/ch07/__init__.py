"""Chapter 7: triangles, three disks and Apollonius."""
