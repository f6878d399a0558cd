"""z3 and cvc5 in processes of their own, here or on a cluster. Only text goes in, and only answers come out."""
