"""One module for each chapter, named like its notebook: its pictures, captions and chains."""
