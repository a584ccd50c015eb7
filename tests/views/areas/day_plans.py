from django.urls import reverse

from scheduling.models import Run, Ward
from scheduling.services.wards import day_plans, rules
from tests import cast

ACCESS = [
    (
        {"head"},
        """add-role role remove-role add-shift-set shift-set remove-shift-set add-pair remove-pair
        groups add-group group remove-group add-exception remove-exception pack compliance
        roster-rows by-shift by-hour aims ward-aims aims-tried call-out""",
    ),
]


def furnish(world, named):
    ward = world.ward
    world.role = day_plans.role_named(ward, named("R"))
    world.shift_set = cast.shift_set(ward, named("Z"), "EL")
    world.pair = cast.pair(ward, "E", "N")
    world.group = cast.group(ward, named("T"), world.cat)
    world.excepting = ward.rules.get(kind="keep_apart")
    rules.add_exception(rule=world.excepting, token=world.group.token, first_day=cast.FEBRUARY)
    world.trial = Run.objects.get(pk=world.run.pk)
    world.trial.pk, world.trial.aims = None, Ward.Aim.values
    world.trial.parent, world.trial.draft = world.open.rosters.all()[:2]
    world.trial.save()


def url(world, name):
    if name == "call-out":
        return f"{reverse(name, args=[world.ward.slug])}?nurse={world.ann.nurse_id}&day=2027-02-01"
    rows = {
        "role": world.role,
        "shift-set": world.shift_set,
        "pair": world.pair,
        "group": world.group,
        "aims-tried": world.trial,
    }
    arguments = {"remove-exception": [world.excepting.pk, 0], "pack": [world.ward.slug, "eu"]}
    if row := rows.get(name.removeprefix("remove-")):
        return reverse(name, args=[row.pk])
    return reverse(name, args=arguments[name]) if name in arguments else None
