"""Folium maps of sites and plans, each a single HTML document that needs no network."""
