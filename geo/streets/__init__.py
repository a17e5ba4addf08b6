"""Street networks: reading them from files and downloads, and driving over them."""
