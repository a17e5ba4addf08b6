"""How much Wingvan takes on. Each limit keeps a mistaken or hostile file from exhausting the memory."""

MAX_SITES = 6000  # the travel matrices grow with the square
MAX_UNPACKED_BYTES = 300 * 2**20  # of a workbook or a zipped shapefile
MAX_TABLE_CELLS = 3_000_000
MAX_ZONE_CORNERS = 20_000  # of all no-fly zones together
MAX_STUDY_CASES = 1000  # points of a sweep, days, or sets of hubs; each keeps its plans in memory
