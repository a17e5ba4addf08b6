"""The dashboard's entry: navigation, nothing else."""

from pages.parts import frame

frame.show(frame.navigation())
