"""Tables of stops as people bring them: from a file to a sheet of text, to named columns, to sites."""
