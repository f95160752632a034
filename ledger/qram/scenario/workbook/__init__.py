"""A scenario as one workbook: its form, how it is read, and how the next quarter's is drafted."""
