"""The parts of `recheck.py`, in the order in which to read them.

log.py        reads books.jsonl, and checks its hash chain and its documents
facts.py      adds up the facts in force
method.py     works out each month's amounts from them
books.py      replays the log, and holds every close to those amounts
moves.py      finds the months that each command moved
sign_offs.py  says which sign-offs still stand
year.py       says which months the pack is of
continuity.py rebuilds continuity.csv
schedules.py  rebuilds schedules/
journal.py    rebuilds journal.csv
records.py    rebuilds corrections.csv, sign-offs.csv, reconciliations.csv and documents.csv
findings.py   rebuilds findings.csv
page.py       rebuilds index.html
pack.py       compares all of that with the files, cell by cell
"""
