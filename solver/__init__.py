"""Arrays in, plans out. Knows no files, streets or pages."""
