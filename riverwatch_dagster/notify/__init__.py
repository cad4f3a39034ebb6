"""Who is told, and in which words. A message is the difference between the alarms and what its reader was last sent.

`difference` finds that for one subject, `policy` decides when it is due, and `compose` writes it, in the sentences of
`wording`. None of these touches a database or sends anything: `delivery` does.
"""
