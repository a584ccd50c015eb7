ACCESS = [
    ({"administrator"}, "hours"),
]
