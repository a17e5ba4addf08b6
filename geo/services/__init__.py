"""The map services, Overpass and Nominatim, asked through OSMnx."""
