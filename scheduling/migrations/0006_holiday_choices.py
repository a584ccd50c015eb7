import django.db.models.deletion
from django.apps.registry import Apps
from django.db import migrations, models


def keep_the_days_that_wards_have(apps: Apps, _editor: object) -> None:
    """The official list with both days of a pair is exactly what a region gave in 0.1.0."""
    wards = apps.get_model("scheduling", "Ward").objects
    wards.exclude(holiday_region="").update(official_holidays_only=True)


class Migration(migrations.Migration):
    dependencies = [
        ("scheduling", "0005_sign_in_and_cost"),
    ]

    operations = [
        migrations.AddField(
            model_name="holiday",
            name="every_year",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="ward",
            name="holiday_counting",
            field=models.CharField(
                choices=[
                    ("actual", "The actual day"),
                    ("substitute", "The substitute day"),
                    ("both", "Both days"),
                ],
                default="both",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="ward",
            name="holiday_region_is_confirmed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="ward",
            name="official_holidays_only",
            field=models.BooleanField(default=False),
        ),
        migrations.CreateModel(
            name="HolidayChoice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("name", models.TextField()),
                ("is_kept", models.BooleanField()),
                ("every_year", models.BooleanField(default=False)),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="holiday_choices",
                        to="scheduling.ward",
                    ),
                ),
            ],
            options={
                "ordering": ["day"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("ward", "day", "every_year"), name="one_holiday_choice_a_day"
                    )
                ],
            },
        ),
        migrations.RunPython(keep_the_days_that_wards_have, migrations.RunPython.noop),
    ]
