"""The Scenario and Plan models, presets, and reading and writing every file format."""
