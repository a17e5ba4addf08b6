"""Wingvan's public Python API."""
