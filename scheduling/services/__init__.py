"""Everything that changes data: one package for each subject, one transaction for each call.

Pages, API, tasks and commands all call these. Nothing here knows of requests or templates' layout.
`audit` and `locking` serve every subject.
"""
