"""The sizes past which input is refused. docs/limits.md lists them."""

MAX_FILE_BYTES = 16 * 2**20
MAX_UNPACKED_BYTES = 64 * 2**20  # of a workbook
MAX_SHEET_CELLS = 20_000_000  # rows·columns of a table
MAX_HEADER_LENGTH = 10_000  # characters, in a text file
MAX_NESTING = 32
MAX_DIGITS = 400
MAX_POWER = 100
MAX_NUMBER_LENGTH = 4000
MAX_RESOURCES = 100_000
MAX_COMMON_DENOMINATOR_DIGITS = 10_000
MAX_DEGREE = 20
MAX_LIST_LENGTH = 100_000
MAX_LISTED_COSTS = 1_000_000  # in all lists of a game
MAX_GROUPS = 10_000
MAX_GROUP_CELLS = 1_000_000  # groups·resources, the size of a profile
