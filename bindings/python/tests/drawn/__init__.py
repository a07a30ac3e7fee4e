"""Random markets, saved as people save them, to hold the table reader to one promise: each file
gives the true market, or a refusal or a warning.

It knows the reader only through `read_tables`. `python -m drawn COUNT` prints the tally.
"""
