"""What only the chapters of the first release import, through `smcc.moved`."""
