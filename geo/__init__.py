"""Areas, street networks, travel matrices and map layers."""
