"""A table of resources, from a CSV file or a workbook.

`delimited` and `workbooks` turn a file into the rows of `layouts`. `headers` finds the header and its columns, `marks`
and `cells` say what a cell means, and `shape` what the rows are. `tables` puts these together.
"""
