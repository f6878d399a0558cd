"""The logic in which claims are written. It knows nothing of games, and all of it is trusted.

    nodes         what a term is, as data
    notation      how a term is printed
    terms         how terms are built, and substitution
    vocabulary    variables, quantifiers, sums and definitions
    fields        reading the arguments of the classes below
    statements    lemmas, examples, and instances of statements
    tables        case tables, which stand for lemmas
    processes     processes, and what can be said of their runs
    rules         the three rules that prove something of all runs
    libraries     which modules are not an author's own
    outer_values  whether the variables of a Python function have changed
    computations  calculations in Python
    claims        a conclusion, with its words and its controls

Each file uses only those above it.
"""
