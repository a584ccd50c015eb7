import uuid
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
        migrations.CreateModel(
            name="Allowance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("days", models.PositiveSmallIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Answer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=200)),
                ("subject", models.CharField(max_length=200)),
                ("value", models.CharField(blank=True, max_length=200)),
                ("meaning", models.CharField(blank=True, max_length=200)),
            ],
            options={
                "ordering": ["key"],
            },
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=60)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("read_only", models.BooleanField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField()),
                ("last_used_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["-pk"],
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
            ],
            options={
                "abstract": False,
            },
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
            ],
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
            ],
            options={
                "abstract": False,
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
            ],
            options={
                "ordering": ["first_day"],
            },
        ),
        migrations.CreateModel(
            name="Counter",
            fields=[
                ("cache_key", models.CharField(max_length=255, primary_key=True, serialize=False)),
                ("value", models.TextField()),
                ("expires", models.DateTimeField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="Feed",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("token", models.CharField(blank=True, max_length=64)),
                ("namespace", models.UUIDField(default=uuid.uuid4)),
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
            ],
            options={
                "ordering": ["last_day"],
            },
        ),
        migrations.CreateModel(
            name="LeaveRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                ("note", models.CharField(blank=True, max_length=300)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="waiting",
                        max_length=9,
                    ),
                ),
                ("answer", models.CharField(blank=True, max_length=300)),
                ("decided_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["first_day", "pk"],
            },
        ),
        migrations.CreateModel(
            name="MailServer",
            fields=[
                (
                    "id",
                    models.PositiveSmallIntegerField(default=1, primary_key=True, serialize=False),
                ),
                ("failure", models.CharField(blank=True, max_length=200)),
                ("failed_at", models.DateTimeField(null=True)),
                ("paused_until", models.DateTimeField(null=True)),
            ],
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
                ("read_at", models.DateTimeField(null=True)),
                ("mail_due", models.DateTimeField(null=True)),
                ("mail_refusals", models.PositiveSmallIntegerField(default=0)),
                ("mailed_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("seen_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="OpenShift",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("times", models.CharField(max_length=11)),
                ("starts_at", models.DateTimeField()),
                ("aim", models.PositiveSmallIntegerField()),
                ("offered_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("closed_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["starts_at", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Outbox",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=40)),
                ("number", models.BigIntegerField(default=0)),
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
            },
        ),
        migrations.CreateModel(
            name="Pulse",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=300, unique=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("starting", "Starting"),
                            ("worker", "Worker"),
                            ("clock", "Clock"),
                        ],
                        max_length=10,
                    ),
                ),
                ("seen_at", models.DateTimeField()),
            ],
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
            ],
            options={
                "ordering": ["first_day"],
            },
        ),
        migrations.CreateModel(
            name="RunKey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=200)),
                ("asked", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="Swap",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("times", models.CharField(max_length=11)),
                ("return_day", models.DateField(null=True)),
                ("return_times", models.CharField(blank=True, max_length=11)),
                ("starts_at", models.DateTimeField()),
                ("note", models.CharField(blank=True, max_length=200)),
                ("asked_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("asked", "Waiting for an answer"),
                            ("agreed", "Waiting for approval"),
                            ("done", "Done"),
                            ("declined", "Declined"),
                            ("refused", "Not approved"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                            ("undone", "Undone"),
                        ],
                        db_index=True,
                        default="asked",
                        max_length=10,
                    ),
                ),
                ("changed_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "lapse",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("started", "The shift began before it was settled."),
                            ("changed", "The roster has changed on those days."),
                            ("illegal", "It no longer fits the ward’s rules."),
                            ("closed", "The shift is no longer open."),
                        ],
                        max_length=8,
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=200)),
            ],
            options={
                "ordering": ["starts_at", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Unmailed",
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
            ],
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("staff", "Staff"),
                            ("roster", "Roster"),
                            ("wishes", "Wishes"),
                            ("leave", "Leave"),
                        ],
                        max_length=10,
                    ),
                ),
                ("name", models.CharField(max_length=120)),
                ("content", models.BinaryField()),
                ("answers", models.JSONField(default=dict)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.AddField(
            model_name="hospital",
            name="currency",
            field=models.CharField(default="GBP", max_length=3),
        ),
        migrations.AddField(
            model_name="hospital",
            name="requires_second_step",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="leave",
            name="lost_night",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="leavekind",
            name="days_a_year",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="leavekind",
            name="first_month",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="leavekind",
            name="retired",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="nurse",
            name="is_anonymised",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="period",
            name="asked_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="period",
            name="wishes_due_time",
            field=models.TimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="period",
            name="wishes_open",
            field=models.DateField(blank=True, null=True, verbose_name="open wishes on"),
        ),
        migrations.AddField(
            model_name="record",
            name="reasons",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="user",
            name="is_anonymised",
            field=models.BooleanField(default=False),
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
            name="closes_days_ahead",
            field=models.PositiveSmallIntegerField(default=14),
        ),
        migrations.AddField(
            model_name="ward",
            name="cost_centre",
            field=models.CharField(blank=True, max_length=40, verbose_name="cost centre"),
        ),
        migrations.AddField(
            model_name="ward",
            name="last_opened",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="ward",
            name="opens_days_ahead",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="ward",
            name="star_allowance",
            field=models.PositiveSmallIntegerField(default=3),
        ),
        migrations.AddField(
            model_name="wish",
            name="starred",
            field=models.BooleanField(default=False),
        ),
        migrations.AddConstraint(
            model_name="leavekind",
            constraint=models.CheckConstraint(
                condition=models.Q(("first_month__range", (1, 12))), name="kind_month"
            ),
        ),
        migrations.AddConstraint(
            model_name="leavekind",
            constraint=models.CheckConstraint(
                condition=models.Q(("days_a_year__lte", 366)), name="kind_fits_a_year"
            ),
        ),
        migrations.AddConstraint(
            model_name="period",
            constraint=models.CheckConstraint(
                condition=models.Q(("wishes_due__gte", models.F("wishes_open"))),
                name="wishes_close_after_they_open",
            ),
        ),
        migrations.AddConstraint(
            model_name="ward",
            constraint=models.CheckConstraint(
                condition=models.Q(("opens_days_ahead__gt", models.F("closes_days_ahead"))),
                name="ward_opens_before_it_closes",
            ),
        ),
        migrations.AddConstraint(
            model_name="wish",
            constraint=models.CheckConstraint(
                condition=models.Q(("starred", False), ("day__isnull", False), _connector="OR"),
                name="star_is_on_a_date",
            ),
        ),
        migrations.AddField(
            model_name="allowance",
            name="kind",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="scheduling.leavekind",
            ),
        ),
        migrations.AddField(
            model_name="allowance",
            name="nurse",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="allowances",
                to="scheduling.nurse",
            ),
        ),
        migrations.AddField(
            model_name="answer",
            name="nurse",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="import_answers",
                to="scheduling.nurse",
            ),
        ),
        migrations.AddField(
            model_name="answer",
            name="ward",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="import_answers",
                to="scheduling.ward",
            ),
        ),
        migrations.AddField(
            model_name="apitoken",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="tokens",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="attendance",
            name="nurse",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="attendances",
                to="scheduling.nurse",
            ),
        ),
        migrations.AddField(
            model_name="attendance",
            name="shift_type",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="scheduling.shifttype",
            ),
        ),
        migrations.AddField(
            model_name="attendance",
            name="ward",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="scheduling.ward"
            ),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="nurse",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="scheduling.nurse",
            ),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="ward",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="scheduling.ward",
            ),
        ),
        migrations.AddField(
            model_name="booking",
            name="shift_type",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="scheduling.shifttype",
            ),
        ),
        migrations.AddField(
            model_name="booking",
            name="ward",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="scheduling.ward"
            ),
        ),
        migrations.AddField(
            model_name="closedline",
            name="nurse",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="closed_lines",
                to="scheduling.nurse",
            ),
        ),
        migrations.AddField(
            model_name="closedline",
            name="ward",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="scheduling.ward"
            ),
        ),
        migrations.AddField(
            model_name="closedmonth",
            name="closed_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="closedline",
            name="month",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="lines",
                to="scheduling.closedmonth",
            ),
        ),
        migrations.AddField(
            model_name="feed",
            name="user",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="feed",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="formergrade",
            name="grade",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="scheduling.grade"
            ),
        ),
        migrations.AddField(
            model_name="formergrade",
            name="nurse",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="former_grades",
                to="scheduling.nurse",
            ),
        ),
        migrations.AddField(
            model_name="formerhours",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="former_hours",
                to="scheduling.contract",
            ),
        ),
        migrations.AddField(
            model_name="leaverequest",
            name="decided_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="leaverequest",
            name="kind",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="requests",
                to="scheduling.leavekind",
            ),
        ),
        migrations.AddField(
            model_name="leaverequest",
            name="leave",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="request",
                to="scheduling.leave",
            ),
        ),
        migrations.AddField(
            model_name="leaverequest",
            name="nurse",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="leave_requests",
                to="scheduling.nurse",
            ),
        ),
        migrations.AddField(
            model_name="leaverequest",
            name="ward",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="leave_requests",
                to="scheduling.ward",
            ),
        ),
        migrations.AddConstraint(
            model_name="mailserver",
            constraint=models.CheckConstraint(
                condition=models.Q(("id", 1)), name="one_mail_server"
            ),
        ),
        migrations.AddField(
            model_name="message",
            name="about",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="scheduling.nurse",
            ),
        ),
        migrations.AddField(
            model_name="message",
            name="to",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="inbox",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="notice",
            name="message",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="notice",
                to="scheduling.message",
            ),
        ),
        migrations.AddField(
            model_name="notice",
            name="nurse",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="scheduling.nurse"
            ),
        ),
        migrations.AddField(
            model_name="notice",
            name="version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="notices",
                to="scheduling.roster",
            ),
        ),
        migrations.AddField(
            model_name="openshift",
            name="need",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="scheduling.coverneed",
            ),
        ),
        migrations.AddField(
            model_name="openshift",
            name="offered_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="openshift",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="open_shifts",
                to="scheduling.period",
            ),
        ),
        migrations.AddField(
            model_name="openshift",
            name="shift_type",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="scheduling.shifttype",
            ),
        ),
        migrations.AddField(
            model_name="outbox",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="outboxes",
                to="scheduling.contract",
            ),
        ),
        migrations.AddConstraint(
            model_name="payterms",
            constraint=models.CheckConstraint(
                condition=models.Q(("full_week__gt", 0), ("overtime_percent__gte", 0)),
                name="overtime_makes_sense",
            ),
        ),
        migrations.AddConstraint(
            model_name="premium",
            constraint=models.CheckConstraint(
                condition=models.Q(("percent__gt", 0)), name="premium_adds_something"
            ),
        ),
        migrations.AddConstraint(
            model_name="premium",
            constraint=models.CheckConstraint(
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
        ),
        migrations.AddConstraint(
            model_name="premium",
            constraint=models.CheckConstraint(
                condition=models.Q(("last_day__gte", models.F("first_day"))),
                name="premium_ends_after_it_starts",
            ),
        ),
        migrations.AddField(
            model_name="rate",
            name="grade",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="rates",
                to="scheduling.grade",
            ),
        ),
        migrations.AddField(
            model_name="runkey",
            name="run",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="scheduling.run"
            ),
        ),
        migrations.AddField(
            model_name="runkey",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="swap",
            name="decided_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="swap",
            name="giver",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="swaps_asked",
                to="scheduling.nurse",
            ),
        ),
        migrations.AddField(
            model_name="swap",
            name="open_shift",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="claims",
                to="scheduling.openshift",
            ),
        ),
        migrations.AddField(
            model_name="swap",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="swaps",
                to="scheduling.period",
            ),
        ),
        migrations.AddField(
            model_name="swap",
            name="return_shift_type",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="scheduling.shifttype",
            ),
        ),
        migrations.AddField(
            model_name="swap",
            name="shift_type",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="scheduling.shifttype",
            ),
        ),
        migrations.AddField(
            model_name="swap",
            name="taker",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="swaps_taken",
                to="scheduling.nurse",
            ),
        ),
        migrations.AddField(
            model_name="swap",
            name="version",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="swap",
                to="scheduling.roster",
            ),
        ),
        migrations.AddField(
            model_name="unmailed",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="unmailed",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="upload",
            name="by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="upload",
            name="ward",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="uploads",
                to="scheduling.ward",
            ),
        ),
        migrations.AddConstraint(
            model_name="allowance",
            constraint=models.UniqueConstraint(
                fields=("nurse", "kind", "year"), name="one_allowance_a_year"
            ),
        ),
        migrations.AddConstraint(
            model_name="allowance",
            constraint=models.CheckConstraint(
                condition=models.Q(("days__lte", 366)), name="allowance_fits_a_year"
            ),
        ),
        migrations.AddConstraint(
            model_name="answer",
            constraint=models.UniqueConstraint(
                fields=("ward", "key"), name="one_answer_per_question"
            ),
        ),
        migrations.AddConstraint(
            model_name="answer",
            constraint=models.CheckConstraint(
                condition=models.Q(("nurse", None), ("value", ""), _connector="XOR"),
                name="answer_or_nurse",
            ),
        ),
        migrations.AddIndex(
            model_name="attendance",
            index=models.Index(fields=["day"], name="scheduling__day_dae897_idx"),
        ),
        migrations.AddConstraint(
            model_name="attendance",
            constraint=models.CheckConstraint(
                condition=models.Q(("ends_at__gte", models.F("starts_at"))),
                name="attendance_ends_after_it_starts",
            ),
        ),
        migrations.AddConstraint(
            model_name="attendance",
            constraint=models.UniqueConstraint(
                fields=("nurse", "day", "ward"), name="one_attendance_a_day"
            ),
        ),
        migrations.AddIndex(
            model_name="booking",
            index=models.Index(fields=["day"], name="scheduling__day_dc51be_idx"),
        ),
        migrations.AddConstraint(
            model_name="booking",
            constraint=models.CheckConstraint(
                condition=models.Q(("ends_at__gte", models.F("starts_at"))),
                name="booking_ends_after_it_starts",
            ),
        ),
        migrations.AddConstraint(
            model_name="booking",
            constraint=models.CheckConstraint(
                condition=models.Q(("hourly__gt", 0)), name="booking_has_a_rate"
            ),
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
            model_name="feed",
            constraint=models.UniqueConstraint(
                condition=models.Q(("token", ""), _negated=True),
                fields=("token",),
                name="one_feed_per_token",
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
        migrations.AddIndex(
            model_name="leaverequest",
            index=models.Index(fields=["ward", "state"], name="scheduling__ward_id_3f3ab2_idx"),
        ),
        migrations.AddConstraint(
            model_name="leaverequest",
            constraint=models.CheckConstraint(
                condition=models.Q(("last_day__gte", models.F("first_day"))),
                name="request_ends_after_it_starts",
            ),
        ),
        migrations.AddConstraint(
            model_name="leaverequest",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("decided_at", None), ("state", "waiting")),
                    models.Q(
                        models.Q(("state", "waiting"), _negated=True), ("decided_at__isnull", False)
                    ),
                    _connector="OR",
                ),
                name="request_waits_or_is_decided",
            ),
        ),
        migrations.AddConstraint(
            model_name="leaverequest",
            constraint=models.CheckConstraint(
                condition=models.Q(("leave", None), ("state", "approved"), _connector="OR"),
                name="only_approval_gives_leave",
            ),
        ),
        migrations.AddConstraint(
            model_name="leaverequest",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "waiting")),
                fields=("nurse", "first_day"),
                name="one_waiting_request_per_start",
            ),
        ),
        migrations.AddIndex(
            model_name="message",
            index=models.Index(
                condition=models.Q(("read_at", None)), fields=["to"], name="unread_messages"
            ),
        ),
        migrations.AddIndex(
            model_name="message",
            index=models.Index(
                condition=models.Q(("mail_due__isnull", False)),
                fields=["mail_due"],
                name="waiting_mail",
            ),
        ),
        migrations.AddConstraint(
            model_name="message",
            constraint=models.CheckConstraint(
                condition=models.Q(("mail_due", None), ("mailed_at", None), _connector="OR"),
                name="mail_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="notice",
            constraint=models.UniqueConstraint(fields=("version", "nurse"), name="one_notice"),
        ),
        migrations.AddConstraint(
            model_name="openshift",
            constraint=models.UniqueConstraint(
                condition=models.Q(("closed_at", None)),
                fields=("need", "day"),
                name="one_offer_per_gap",
            ),
        ),
        migrations.AddConstraint(
            model_name="outbox",
            constraint=models.UniqueConstraint(fields=("contract", "key"), name="one_outbox"),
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
        migrations.AddConstraint(
            model_name="runkey",
            constraint=models.UniqueConstraint(fields=("user", "key"), name="one_run_per_key"),
        ),
        migrations.AddConstraint(
            model_name="swap",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("giver__isnull", False),
                        ("open_shift", None),
                        models.Q(("giver", models.F("taker")), _negated=True),
                    ),
                    models.Q(("giver", None), ("open_shift__isnull", False), ("return_day", None)),
                    _connector="OR",
                ),
                name="from_a_colleague_or_open",
            ),
        ),
        migrations.AddConstraint(
            model_name="swap",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("return_day", None), ("return_shift_type", None)),
                    models.Q(("return_day__isnull", False), ("return_shift_type__isnull", False)),
                    _connector="OR",
                ),
                name="whole_shift_in_return",
            ),
        ),
        migrations.AddConstraint(
            model_name="swap",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("state__in", ["done", "undone"]), ("version__isnull", False)),
                    models.Q(
                        models.Q(("state__in", ["done", "undone"]), _negated=True),
                        ("version", None),
                    ),
                    _connector="OR",
                ),
                name="done_swap_has_a_version",
            ),
        ),
        migrations.AddConstraint(
            model_name="swap",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ("asked", "agreed"))),
                fields=("period", "giver", "taker", "day", "return_day"),
                name="one_request_per_swap",
            ),
        ),
        migrations.AddConstraint(
            model_name="swap",
            constraint=models.UniqueConstraint(
                condition=models.Q(("return_day", None), ("state__in", ("asked", "agreed"))),
                fields=("period", "giver", "taker", "day"),
                name="one_request_per_give_away",
            ),
        ),
        migrations.AddConstraint(
            model_name="swap",
            constraint=models.UniqueConstraint(
                condition=models.Q(("giver", None), ("state__in", ("asked", "agreed"))),
                fields=("period", "taker", "day"),
                name="one_claim_a_day",
            ),
        ),
        migrations.AddConstraint(
            model_name="unmailed",
            constraint=models.UniqueConstraint(fields=("user", "topic"), name="one_mail_choice"),
        ),
    ]
