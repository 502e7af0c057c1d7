"""Balise groups whose content the scenario gives, as packets or as whole telegrams.

Such a group sends what it is given and nothing else. Engineering has four things to do with it:

- `headers` reads its identity and orientation, so that it can be laid like any other.
- `duties` works out which part it plays, so that no second group is laid for that.
- `telegrams` makes its bits, and refuses what cannot be decoded or does not fit.
- `review` warns of content that breaks a rule, or that disagrees with the line.
"""
