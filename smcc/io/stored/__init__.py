"""What a file holds, whatever stores it: text, an array, or a table with typed columns."""
