"""The studies' charts. Text and lines that mean nothing take the page's own colour, so they suit any theme."""
