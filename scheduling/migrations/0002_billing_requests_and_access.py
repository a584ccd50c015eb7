from decimal import Decimal

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("scheduling", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="hospital",
            name="currency",
            field=models.CharField(default="GBP", max_length=3),
        ),
        migrations.AddField(
            model_name="ward",
            name="approves_legal_swaps",
            field=models.BooleanField(
                default=False,
                verbose_name="Swaps and open shifts that break no rule need no approval",
            ),
        ),
        migrations.AddField(
            model_name="ward",
            name="cost_centre",
            field=models.CharField(blank=True, max_length=40, verbose_name="cost centre"),
        ),
        migrations.CreateModel(
            name="AuditEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "area",
                    models.CharField(
                        choices=[
                            ("rosters", "Rosters"),
                            ("rules", "Rules and cover"),
                            ("staff", "Staff"),
                            ("leave", "Leave"),
                            ("rates", "Rates and billing"),
                            ("roles", "Roles and access"),
                            ("exports", "Exports"),
                        ],
                        max_length=10,
                    ),
                ),
                ("what", models.TextField()),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "nurse",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "ward",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="scheduling.ward",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ClosedMonth",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField(unique=True)),
                ("currency", models.CharField(max_length=3)),
                ("closed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("basis", models.JSONField(default=dict)),
                (
                    "closed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["first_day"],
            },
        ),
        migrations.CreateModel(
            name="ClosedLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=80)),
                ("kind", models.CharField(max_length=10)),
                ("day", models.DateField(db_index=True)),
                ("worked_on", models.DateField(db_index=True)),
                ("staff_number", models.CharField(blank=True, max_length=20)),
                ("name", models.CharField(max_length=120)),
                ("grade", models.CharField(blank=True, max_length=40)),
                ("ward_name", models.CharField(max_length=80)),
                ("cost_centre", models.CharField(blank=True, max_length=40)),
                ("shift", models.CharField(max_length=40)),
                ("outcome", models.CharField(blank=True, max_length=10)),
                ("planned_minutes", models.IntegerField()),
                ("leave_minutes", models.IntegerField()),
                ("price", models.TextField()),
                (
                    "nurse",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="closed_lines",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.ward",
                    ),
                ),
                (
                    "month",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="scheduling.closedmonth",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FormerGrade",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("last_day", models.DateField()),
                (
                    "grade",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.grade",
                    ),
                ),
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="former_grades",
                        to="scheduling.nurse",
                    ),
                ),
            ],
            options={
                "ordering": ["last_day"],
            },
        ),
        migrations.CreateModel(
            name="FormerHours",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("weekly_hours", models.DecimalField(decimal_places=2, max_digits=4)),
                ("last_day", models.DateField()),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="former_hours",
                        to="scheduling.contract",
                    ),
                ),
            ],
            options={
                "ordering": ["last_day"],
            },
        ),
        migrations.CreateModel(
            name="Message",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "topic",
                    models.CharField(
                        choices=[
                            ("roster", "A roster is published"),
                            ("change", "My shifts change"),
                            ("wishes", "Wishes open, and reminders"),
                            ("leave", "Leave requests and decisions"),
                            ("swap", "Swap requests and decisions"),
                            ("open shift", "Open shifts"),
                        ],
                        max_length=12,
                    ),
                ),
                ("subject", models.CharField(max_length=300)),
                ("text", models.TextField(blank=True)),
                ("path", models.CharField(max_length=200)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "to",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="inbox",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PayTerms",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField(unique=True)),
                ("premiums_add_up", models.BooleanField(default=False)),
                (
                    "overtime",
                    models.CharField(
                        choices=[
                            ("none", "Never"),
                            ("contract", "Past the nurse’s contract hours, on all wards together"),
                            ("fixed", "Past a full week, whatever the contract"),
                        ],
                        default="none",
                        max_length=10,
                    ),
                ),
                (
                    "full_week",
                    models.DecimalField(decimal_places=2, default=Decimal("37.5"), max_digits=5),
                ),
                (
                    "overtime_percent",
                    models.DecimalField(decimal_places=2, default=Decimal("50"), max_digits=6),
                ),
            ],
            options={
                "ordering": ["first_day"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("full_week__gt", 0), ("overtime_percent__gte", 0)),
                        name="overtime_makes_sense",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Premium",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=40)),
                ("percent", models.DecimalField(decimal_places=2, max_digits=6)),
                ("starts", models.TimeField(null=True)),
                ("ends", models.TimeField(null=True)),
                ("weekdays", models.JSONField(default=list)),
                ("on_holidays", models.BooleanField(default=False)),
                ("first_day", models.DateField(null=True)),
                ("last_day", models.DateField(null=True)),
            ],
            options={
                "ordering": ["name", "pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("percent__gt", 0)), name="premium_adds_something"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("ends", None), ("starts", None)),
                            models.Q(
                                ("ends__isnull", False),
                                ("starts__isnull", False),
                                models.Q(("starts", models.F("ends")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="premium_has_both_times",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))),
                        name="premium_ends_after_it_starts",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Rate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField()),
                ("hourly", models.DecimalField(decimal_places=4, max_digits=12)),
                (
                    "grade",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rates",
                        to="scheduling.grade",
                    ),
                ),
            ],
            options={
                "ordering": ["first_day"],
            },
        ),
        migrations.CreateModel(
            name="Attendance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField()),
                ("break_starts_at", models.DateTimeField(null=True)),
                ("break_minutes", models.PositiveSmallIntegerField(default=0)),
                ("note", models.CharField(blank=True, max_length=200)),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("worked", "Worked other hours"),
                            ("went sick", "Went home sick"),
                            ("sick", "Sick"),
                            ("absent", "Did not work"),
                        ],
                        max_length=10,
                    ),
                ),
                ("sick_minutes", models.PositiveSmallIntegerField(default=0)),
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attendances",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "shift_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.shifttype",
                    ),
                ),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.ward",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "indexes": [models.Index(fields=["day"], name="scheduling__day_dae897_idx")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at__gte", models.F("starts_at"))),
                        name="attendance_ends_after_it_starts",
                    ),
                    models.UniqueConstraint(
                        fields=("nurse", "day", "ward"), name="one_attendance_a_day"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Booking",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField()),
                ("break_starts_at", models.DateTimeField(null=True)),
                ("break_minutes", models.PositiveSmallIntegerField(default=0)),
                ("note", models.CharField(blank=True, max_length=200)),
                (
                    "source",
                    models.CharField(
                        choices=[("bank", "Bank"), ("agency", "Agency")], max_length=10
                    ),
                ),
                ("name", models.CharField(max_length=120)),
                ("hourly", models.DecimalField(decimal_places=4, max_digits=12)),
                ("earns_premiums", models.BooleanField(default=False)),
                (
                    "shift_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.shifttype",
                    ),
                ),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.ward",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "indexes": [models.Index(fields=["day"], name="scheduling__day_dc51be_idx")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at__gte", models.F("starts_at"))),
                        name="booking_ends_after_it_starts",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("hourly__gt", 0)), name="booking_has_a_rate"
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="closedmonth",
            constraint=models.CheckConstraint(
                condition=models.Q(("first_day__day", 1)), name="month_starts_on_the_first"
            ),
        ),
        migrations.AddConstraint(
            model_name="closedline",
            constraint=models.UniqueConstraint(fields=("month", "key"), name="one_line_a_month"),
        ),
        migrations.AddConstraint(
            model_name="closedline",
            constraint=models.CheckConstraint(
                condition=models.Q(("worked_on__lte", models.F("day"))),
                name="billed_after_it_is_worked",
            ),
        ),
        migrations.AddConstraint(
            model_name="formergrade",
            constraint=models.UniqueConstraint(fields=("nurse", "last_day"), name="one_grade_then"),
        ),
        migrations.AddConstraint(
            model_name="formerhours",
            constraint=models.UniqueConstraint(
                fields=("contract", "last_day"), name="one_week_then"
            ),
        ),
        migrations.AddConstraint(
            model_name="rate",
            constraint=models.UniqueConstraint(
                fields=("grade", "first_day"), name="one_rate_a_day"
            ),
        ),
        migrations.AddConstraint(
            model_name="rate",
            constraint=models.CheckConstraint(
                condition=models.Q(("hourly__gte", 0)), name="rate_is_not_negative"
            ),
        ),
    ]
