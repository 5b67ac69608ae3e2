"""What each setting and fault means. On a board these sentences stay in flash, to spare the heap.

`crossbuck flash` takes them out of the declarations, and writes them to FILE, beside this module.
"""

FILE = "meanings.txt"  # a key, a tab and the sentence, on each line


def meaning(kind: str, name: str, declared: str) -> str:
    if declared:
        return declared
    key = "%s %s\t" % (kind, name)
    with open(__file__.rpartition("/")[0] + "/" + FILE) as file:
        while line := file.readline():
            if line.startswith(key):
                return str(line[len(key) :].strip())
    return ""
