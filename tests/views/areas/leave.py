ACCESS = [
    ({"head"}, "leave add-leave change-leave remove-leave"),
]
