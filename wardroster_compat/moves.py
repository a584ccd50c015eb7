"""Where each module and name of an earlier release is today. Entries are never removed."""

# Old module: today's. The old path may live on as a package, whose own modules then come first.
MODULES: dict[str, str] = {}

# By old module, the names that are not found under the same name in its successor:
#   "old": "new"                  renamed there
#   "old": "some.module:name"     moved elsewhere
#   "Class.old": "new"            an attribute or method of that class, by the class's old name
NAMES: dict[str, dict[str, str]] = {
    "scheduling.forms.wards": {"HolidayForm": "scheduling.forms.holidays:HolidayForm"},
    "scheduling.views.ward_settings": {
        "add_holiday": "scheduling.views.holidays:add",
        "remove_holiday": "scheduling.views.holidays:remove_own",
    },
}
