"""Each chapter's labs and the checks of its exercises."""
