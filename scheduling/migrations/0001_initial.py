import django.contrib.auth.models
import django.contrib.auth.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import scheduling.models.frozen
import scheduling.models.wards
import uuid
from decimal import Decimal
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "first_name",
                    models.CharField(blank=True, max_length=150, verbose_name="first name"),
                ),
                (
                    "last_name",
                    models.CharField(blank=True, max_length=150, verbose_name="last name"),
                ),
                (
                    "email",
                    models.EmailField(blank=True, max_length=254, verbose_name="email address"),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="date joined"
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="full name")),
                (
                    "is_administrator",
                    models.BooleanField(default=False, verbose_name="administrator"),
                ),
                ("is_anonymised", models.BooleanField(default=False)),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("username"), name="one_user_per_name"
                    )
                ],
            },
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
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
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to=settings.AUTH_USER_MODEL,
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
                (
                    "closed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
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
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="feed",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("token", models.CharField(blank=True, max_length=64)),
                ("namespace", models.UUIDField(default=uuid.uuid4)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("token", ""), _negated=True),
                        fields=("token",),
                        name="one_feed_per_token",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Grade",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=40)),
            ],
            options={
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("name"), name="one_grade_per_name"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Hospital",
            fields=[
                (
                    "id",
                    models.PositiveSmallIntegerField(default=1, primary_key=True, serialize=False),
                ),
                ("name", models.CharField(max_length=120)),
                ("is_sample", models.BooleanField(default=False)),
                ("requires_second_step", models.BooleanField(default=False)),
                ("currency", models.CharField(default="GBP", max_length=3)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="one_hospital")
                ],
            },
        ),
        migrations.CreateModel(
            name="LeaveKind",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=3, unique=True)),
                ("name", models.CharField(max_length=40)),
                ("is_planned", models.BooleanField(default=True)),
                ("days_a_year", models.PositiveSmallIntegerField(null=True)),
                ("first_month", models.PositiveSmallIntegerField(default=1)),
                ("retired", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("first_month__range", (1, 12))), name="kind_month"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("days_a_year__lte", 366)), name="kind_fits_a_year"
                    ),
                ],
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
            options={
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="one_mail_server")
                ],
            },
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
                (
                    "grade",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rates",
                        to="scheduling.grade",
                    ),
                ),
                ("first_day", models.DateField()),
                ("hourly", models.DecimalField(decimal_places=4, max_digits=12)),
            ],
            options={
                "ordering": ["first_day"],
                "constraints": [
                    models.UniqueConstraint(fields=("grade", "first_day"), name="one_rate_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(("hourly__gte", 0)), name="rate_is_not_negative"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Skill",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=40)),
            ],
            options={
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("name"), name="one_skill_per_name"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Nurse",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "staff_number",
                    models.CharField(max_length=20, unique=True, verbose_name="staff number"),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                (
                    "grade",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="nurses",
                        to="scheduling.grade",
                    ),
                ),
                (
                    "user",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="nurse",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("is_anonymised", models.BooleanField(default=False)),
                ("skills", models.ManyToManyField(related_name="nurses", to="scheduling.skill")),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Allowance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="allowances",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "kind",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.leavekind",
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("days", models.PositiveSmallIntegerField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("nurse", "kind", "year"), name="one_allowance_a_year"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("days__lte", 366)), name="allowance_fits_a_year"
                    ),
                ],
            },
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
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="former_grades",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "grade",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.grade",
                    ),
                ),
                ("last_day", models.DateField()),
            ],
            options={
                "ordering": ["last_day"],
                "constraints": [
                    models.UniqueConstraint(fields=("nurse", "last_day"), name="one_grade_then")
                ],
            },
        ),
        migrations.CreateModel(
            name="Leave",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="leave",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "kind",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="scheduling.leavekind",
                        verbose_name="kind",
                    ),
                ),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
                ("missed_minutes", models.JSONField(default=dict)),
                ("lost_night", models.DateField(null=True)),
            ],
            options={
                "ordering": ["first_day", "pk"],
                "indexes": [
                    models.Index(
                        fields=["nurse", "last_day"], name="scheduling__nurse_i_4a7795_idx"
                    )
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))),
                        name="leave_ends_after_it_starts",
                    )
                ],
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
                    "to",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="inbox",
                        to=settings.AUTH_USER_MODEL,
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
                (
                    "about",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.nurse",
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("read_at", models.DateTimeField(null=True)),
                ("mail_due", models.DateTimeField(null=True)),
                ("mail_refusals", models.PositiveSmallIntegerField(default=0)),
                ("mailed_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["-pk"],
                "indexes": [
                    models.Index(
                        condition=models.Q(("read_at", None)), fields=["to"], name="unread_messages"
                    ),
                    models.Index(
                        condition=models.Q(("mail_due__isnull", False)),
                        fields=["mail_due"],
                        name="waiting_mail",
                    ),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("mail_due", None), ("mailed_at", None), _connector="OR"
                        ),
                        name="mail_once",
                    )
                ],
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
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="unmailed",
                        to=settings.AUTH_USER_MODEL,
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
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("user", "topic"), name="one_mail_choice")
                ],
            },
        ),
        migrations.CreateModel(
            name="Ward",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=80, unique=True, verbose_name="name")),
                ("slug", models.SlugField(max_length=90, unique=True)),
                (
                    "time_zone",
                    models.CharField(default="UTC", max_length=64, verbose_name="time zone"),
                ),
                (
                    "weekend_days",
                    models.JSONField(default=scheduling.models.wards.saturday_and_sunday),
                ),
                ("first_weekday", models.PositiveSmallIntegerField(default=0)),
                ("holiday_region", models.CharField(blank=True, max_length=40)),
                (
                    "wish_policy",
                    models.CharField(
                        choices=[
                            ("history", "Whoever missed out lately goes first"),
                            ("recent", "Whoever missed out in the last two periods goes first"),
                            ("equal", "Everyone is equal"),
                            ("priority", "By the ward’s priority order"),
                        ],
                        default="history",
                        max_length=12,
                    ),
                ),
                ("star_allowance", models.PositiveSmallIntegerField(default=3)),
                ("opens_days_ahead", models.PositiveSmallIntegerField(null=True)),
                ("closes_days_ahead", models.PositiveSmallIntegerField(default=14)),
                ("last_opened", models.DateField(null=True)),
                (
                    "needs_approval",
                    models.BooleanField(
                        default=False,
                        verbose_name="A second head nurse must approve each roster before it is published",
                    ),
                ),
                (
                    "approves_legal_swaps",
                    models.BooleanField(
                        default=False,
                        verbose_name="Swaps and open shifts that break no rule need no approval",
                    ),
                ),
                (
                    "cost_centre",
                    models.CharField(blank=True, max_length=40, verbose_name="cost centre"),
                ),
                ("stamp", models.UUIDField(default=uuid.uuid4)),
                (
                    "heads",
                    models.ManyToManyField(
                        blank=True, related_name="headed_wards", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("first_weekday__lte", 6)), name="ward_first_weekday"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("opens_days_ahead__gt", models.F("closes_days_ahead"))),
                        name="ward_opens_before_it_closes",
                    ),
                ],
            },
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
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="import_answers",
                        to="scheduling.ward",
                    ),
                ),
                ("key", models.CharField(max_length=200)),
                ("subject", models.CharField(max_length=200)),
                ("value", models.CharField(blank=True, max_length=200)),
                ("meaning", models.CharField(blank=True, max_length=200)),
                (
                    "nurse",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="import_answers",
                        to="scheduling.nurse",
                    ),
                ),
            ],
            options={
                "ordering": ["key"],
                "constraints": [
                    models.UniqueConstraint(fields=("ward", "key"), name="one_answer_per_question"),
                    models.CheckConstraint(
                        condition=models.Q(("nurse", None), ("value", ""), _connector="XOR"),
                        name="answer_or_nurse",
                    ),
                ],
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
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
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
                (
                    "ward",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="scheduling.ward",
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
                ("what", models.TextField()),
            ],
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
                (
                    "month",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="scheduling.closedmonth",
                    ),
                ),
                ("key", models.CharField(max_length=80)),
                ("kind", models.CharField(max_length=10)),
                ("day", models.DateField(db_index=True)),
                ("worked_on", models.DateField(db_index=True)),
                (
                    "nurse",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="closed_lines",
                        to="scheduling.nurse",
                    ),
                ),
                ("staff_number", models.CharField(blank=True, max_length=20)),
                ("name", models.CharField(max_length=120)),
                ("grade", models.CharField(blank=True, max_length=40)),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.ward",
                    ),
                ),
                ("ward_name", models.CharField(max_length=80)),
                ("cost_centre", models.CharField(blank=True, max_length=40)),
                ("shift", models.CharField(max_length=40)),
                ("outcome", models.CharField(blank=True, max_length=10)),
                ("planned_minutes", models.IntegerField()),
                ("leave_minutes", models.IntegerField()),
                ("price", models.TextField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("month", "key"), name="one_line_a_month"),
                    models.CheckConstraint(
                        condition=models.Q(("worked_on__lte", models.F("day"))),
                        name="billed_after_it_is_worked",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Contract",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="contracts",
                        to="scheduling.ward",
                    ),
                ),
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contracts",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "weekly_hours",
                    models.DecimalField(
                        decimal_places=2, max_digits=4, verbose_name="contract hours a week"
                    ),
                ),
                ("first_day", models.DateField(verbose_name="start date")),
                ("last_day", models.DateField(blank=True, null=True, verbose_name="end date")),
                (
                    "group",
                    models.CharField(blank=True, max_length=40, verbose_name="contract group"),
                ),
                (
                    "gives_cover",
                    models.BooleanField(default=True, verbose_name="Counts towards cover"),
                ),
                ("priority", models.PositiveSmallIntegerField(null=True)),
            ],
            options={
                "ordering": ["nurse__name", "nurse_id"],
                "constraints": [
                    models.UniqueConstraint(fields=("ward", "nurse"), name="one_contract_per_ward"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("last_day", None),
                            ("last_day__gte", models.F("first_day")),
                            _connector="OR",
                        ),
                        name="contract_ends_after_it_starts",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("weekly_hours__range", (Decimal("0"), Decimal("84")))),
                        name="contract_hours",
                    ),
                ],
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
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="former_hours",
                        to="scheduling.contract",
                    ),
                ),
                ("weekly_hours", models.DecimalField(decimal_places=2, max_digits=4)),
                ("last_day", models.DateField()),
            ],
            options={
                "ordering": ["last_day"],
                "constraints": [
                    models.UniqueConstraint(fields=("contract", "last_day"), name="one_week_then")
                ],
            },
        ),
        migrations.CreateModel(
            name="Holiday",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="own_holidays",
                        to="scheduling.ward",
                    ),
                ),
                ("day", models.DateField(verbose_name="date")),
                ("name", models.CharField(max_length=80, verbose_name="name")),
            ],
            options={
                "ordering": ["day"],
                "constraints": [
                    models.UniqueConstraint(fields=("ward", "day"), name="one_holiday_a_day")
                ],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("token_hash", models.CharField(max_length=64, unique=True)),
                (
                    "nurse",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "head_of",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.ward",
                    ),
                ),
                ("as_administrator", models.BooleanField(default=False)),
                (
                    "account",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("expires_at", models.DateTimeField()),
                ("used_at", models.DateTimeField(null=True)),
            ],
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
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="leave_requests",
                        to="scheduling.ward",
                    ),
                ),
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="leave_requests",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "kind",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="requests",
                        to="scheduling.leavekind",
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
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                (
                    "leave",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="request",
                        to="scheduling.leave",
                    ),
                ),
            ],
            options={
                "ordering": ["first_day", "pk"],
                "indexes": [
                    models.Index(fields=["ward", "state"], name="scheduling__ward_id_3f3ab2_idx")
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))),
                        name="request_ends_after_it_starts",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("decided_at", None), ("state", "waiting")),
                            models.Q(
                                models.Q(("state", "waiting"), _negated=True),
                                ("decided_at__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="request_waits_or_is_decided",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("leave", None), ("state", "approved"), _connector="OR"),
                        name="only_approval_gives_leave",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("state", "waiting")),
                        fields=("nurse", "first_day"),
                        name="one_waiting_request_per_start",
                    ),
                ],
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
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="outboxes",
                        to="scheduling.contract",
                    ),
                ),
                ("key", models.CharField(max_length=40)),
                ("number", models.BigIntegerField(default=0)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("contract", "key"), name="one_outbox")
                ],
            },
        ),
        migrations.CreateModel(
            name="Period",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="periods",
                        to="scheduling.ward",
                    ),
                ),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
                (
                    "wishes_open",
                    models.DateField(blank=True, null=True, verbose_name="open wishes on"),
                ),
                (
                    "wishes_due",
                    models.DateField(blank=True, null=True, verbose_name="ask for wishes by"),
                ),
                ("wishes_due_time", models.TimeField(blank=True, null=True)),
                ("asked_at", models.DateTimeField(null=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("collecting", "Collecting wishes"),
                            ("drafting", "Drafting"),
                            ("published", "Published"),
                        ],
                        default="collecting",
                        max_length=10,
                    ),
                ),
                ("closed_wishes", models.JSONField(null=True)),
            ],
            options={
                "ordering": ["first_day"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("ward", "first_day"), name="one_period_per_start"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))),
                        name="period_ends_after_it_starts",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("wishes_due__gte", models.F("wishes_open"))),
                        name="wishes_close_after_they_open",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Reply",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="replies",
                        to="scheduling.period",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="replies",
                        to="scheduling.contract",
                    ),
                ),
                ("sent_at", models.DateTimeField(auto_now=True)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("period", "contract"), name="one_reply")
                ],
            },
        ),
        migrations.CreateModel(
            name="Roster",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=scheduling.models.frozen.cascade_to_drafts,
                        related_name="rosters",
                        to="scheduling.period",
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("note", models.CharField(blank=True, max_length=200)),
                (
                    "parent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="scheduling.roster",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("based_on", models.PositiveIntegerField(null=True)),
                ("basis", models.JSONField(default=dict)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("last_change", models.CharField(blank=True, max_length=300)),
                ("discarded", models.BooleanField(default=False)),
                (
                    "proposed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("version", models.PositiveIntegerField(null=True)),
                ("is_current", models.BooleanField(default=False)),
                (
                    "published_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("published_at", models.DateTimeField(null=True)),
                ("snapshot", models.JSONField(null=True)),
            ],
            options={
                "ordering": ["number"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("period", "number"), name="one_draft_per_number"
                    ),
                    models.UniqueConstraint(
                        fields=("period", "version"), name="one_roster_per_version"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("is_current", True)),
                        fields=("period",),
                        name="one_current_version",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("is_current", False), ("published_at", None), ("version", None)
                            ),
                            models.Q(
                                ("discarded", False),
                                ("published_at__isnull", False),
                                ("version__isnull", False),
                                ("snapshot__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="draft_or_version",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Edit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="edits",
                        to="scheduling.roster",
                    ),
                ),
                ("cells", models.JSONField()),
                ("summary", models.CharField(max_length=200)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("undone", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["pk"],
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
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="notices",
                        to="scheduling.roster",
                    ),
                ),
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "message",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="notice",
                        to="scheduling.message",
                    ),
                ),
                ("seen_at", models.DateTimeField(null=True)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("version", "nurse"), name="one_notice")
                ],
            },
        ),
        migrations.CreateModel(
            name="Override",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="overrides",
                        to="scheduling.roster",
                    ),
                ),
                ("key", models.CharField(max_length=120)),
                ("units", models.PositiveIntegerField()),
                ("reason", models.CharField(max_length=200)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("at", models.DateTimeField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("roster", "key"), name="one_override_per_breach"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("reason", ""), _negated=True),
                        name="override_has_a_reason",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Record",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="records",
                        to="scheduling.roster",
                    ),
                ),
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="records",
                        to="scheduling.nurse",
                    ),
                ),
                ("wishes", models.JSONField()),
                ("reasons", models.JSONField(default=dict)),
                ("away", models.JSONField()),
                ("due_minutes", models.PositiveIntegerField()),
                ("worked_minutes", models.PositiveIntegerField()),
                ("nights", models.PositiveSmallIntegerField()),
                ("weekend_shifts", models.PositiveSmallIntegerField()),
                ("holiday_shifts", models.PositiveSmallIntegerField()),
                ("days_asked", models.PositiveSmallIntegerField()),
                ("days_granted", models.PositiveSmallIntegerField()),
                ("good_shifts", models.PositiveSmallIntegerField()),
                ("normal_shifts", models.PositiveSmallIntegerField()),
                ("bad_shifts", models.PositiveSmallIntegerField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("roster", "nurse"), name="one_record")
                ],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="scheduling.period",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("generate", "Generate"),
                            ("suggest", "Suggest"),
                            ("compare", "Compare"),
                        ],
                        max_length=10,
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                (
                    "parent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="scheduling.roster",
                    ),
                ),
                ("parent_revision", models.PositiveIntegerField(default=0)),
                (
                    "started_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("methods", models.JSONField()),
                ("time_limit", models.FloatField()),
                ("problem", models.TextField()),
                ("layout", models.JSONField(null=True)),
                ("start", models.JSONField(null=True)),
                ("basis", models.JSONField(default=dict)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting to start"),
                            ("running", "Working"),
                            ("finished", "Finished"),
                            ("failed", "Failed"),
                        ],
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("attempt", models.PositiveSmallIntegerField(default=0)),
                ("heartbeat", models.DateTimeField()),
                ("stop_requested", models.BooleanField(default=False)),
                ("best", models.JSONField(null=True)),
                ("seconds", models.FloatField(default=0)),
                ("outcomes", models.JSONField(default=list)),
                ("message", models.TextField(blank=True)),
                ("conflict", models.JSONField(default=list)),
                (
                    "draft",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="made_by",
                        to="scheduling.roster",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "indexes": [models.Index(fields=["state"], name="scheduling__state_101d85_idx")],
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
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("key", models.CharField(max_length=200)),
                ("asked", models.JSONField()),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.run",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("user", "key"), name="one_run_per_key")
                ],
            },
        ),
        migrations.CreateModel(
            name="ShiftType",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="shift_types",
                        to="scheduling.ward",
                    ),
                ),
                ("code", models.CharField(max_length=3, verbose_name="code")),
                ("name", models.CharField(max_length=40, verbose_name="name")),
                ("starts", models.TimeField(verbose_name="starts")),
                ("ends", models.TimeField(verbose_name="ends")),
                (
                    "break_minutes",
                    models.PositiveSmallIntegerField(
                        default=0, verbose_name="unpaid break, in minutes"
                    ),
                ),
                (
                    "break_starts",
                    models.TimeField(blank=True, null=True, verbose_name="break starts"),
                ),
                (
                    "is_night",
                    models.BooleanField(default=False, verbose_name="This is a night shift"),
                ),
                (
                    "gives_cover",
                    models.BooleanField(
                        default=True, verbose_name="Nurses on this shift count as cover"
                    ),
                ),
                (
                    "colour",
                    models.CharField(
                        choices=[
                            ("amber", "Amber"),
                            ("sky", "Light blue"),
                            ("navy", "Navy"),
                            ("green", "Green"),
                            ("rose", "Rose"),
                            ("violet", "Violet"),
                            ("plum", "Plum"),
                            ("sand", "Sand"),
                        ],
                        default="amber",
                        max_length=10,
                        verbose_name="colour",
                    ),
                ),
                ("retired", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["-gives_cover", "is_night", "starts", "code"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("ward"),
                        django.db.models.functions.text.Upper("code"),
                        condition=models.Q(("retired", False)),
                        name="one_shift_per_code",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="assignments",
                        to="scheduling.roster",
                    ),
                ),
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to="scheduling.nurse",
                    ),
                ),
                ("day", models.DateField()),
                (
                    "shift_type",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to="scheduling.shifttype",
                    ),
                ),
                ("pinned", models.BooleanField(default=False)),
                ("starts_at", models.DateTimeField(null=True)),
                ("ends_at", models.DateTimeField(null=True)),
                ("break_starts_at", models.DateTimeField(null=True)),
                ("break_minutes", models.PositiveSmallIntegerField(default=0)),
            ],
            options={
                "indexes": [
                    models.Index(fields=["nurse", "day"], name="scheduling__nurse_i_b99a08_idx")
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("roster", "nurse", "day"), name="one_shift_a_day"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("shift_type__isnull", False), ("pinned", True), _connector="OR"
                        ),
                        name="shift_or_pin",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("ends_at__gte", models.F("starts_at"))),
                        name="shift_ends_after_it_starts",
                    ),
                ],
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
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.ward",
                    ),
                ),
                ("day", models.DateField()),
                (
                    "shift_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.shifttype",
                    ),
                ),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField()),
                ("break_starts_at", models.DateTimeField(null=True)),
                ("break_minutes", models.PositiveSmallIntegerField(default=0)),
                ("note", models.CharField(blank=True, max_length=200)),
                (
                    "nurse",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attendances",
                        to="scheduling.nurse",
                    ),
                ),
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
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.ward",
                    ),
                ),
                ("day", models.DateField()),
                (
                    "shift_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.shifttype",
                    ),
                ),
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
        migrations.CreateModel(
            name="CoverNeed",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="cover_needs",
                        to="scheduling.ward",
                    ),
                ),
                (
                    "shift_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="cover_needs",
                        to="scheduling.shifttype",
                    ),
                ),
                (
                    "skill",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.skill",
                    ),
                ),
                (
                    "strength",
                    models.CharField(
                        choices=[
                            ("must", "Must"),
                            ("high", "Should (high)"),
                            ("normal", "Should (normal)"),
                            ("low", "Should (low)"),
                        ],
                        default="must",
                        max_length=6,
                    ),
                ),
                (
                    "patients_per_nurse",
                    models.DecimalField(decimal_places=2, max_digits=4, null=True),
                ),
                ("grades", models.ManyToManyField(related_name="+", to="scheduling.grade")),
            ],
            options={
                "ordering": ["shift_type__is_night", "shift_type__starts", "shift_type_id", "pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("patients_per_nurse__gt", 0)), name="ratio_above_zero"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="CoverLevel",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "need",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="levels",
                        to="scheduling.coverneed",
                    ),
                ),
                ("weekday", models.PositiveSmallIntegerField(null=True)),
                ("first_day", models.DateField(null=True)),
                ("last_day", models.DateField(null=True)),
                ("minimum", models.PositiveSmallIntegerField(default=0)),
                ("preferred", models.PositiveSmallIntegerField(null=True)),
                ("maximum", models.PositiveSmallIntegerField(null=True)),
                ("patients", models.PositiveSmallIntegerField(null=True)),
            ],
            options={
                "ordering": ["weekday", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("need", "weekday"), name="one_level_per_weekday"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("first_day", None),
                                ("last_day", None),
                                ("weekday__isnull", False),
                                ("weekday__lte", 7),
                            ),
                            models.Q(
                                ("first_day__isnull", False),
                                ("last_day__isnull", False),
                                ("weekday", None),
                            ),
                            _connector="OR",
                        ),
                        name="level_has_weekday_or_dates",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("last_day__gte", models.F("first_day")),
                            ("preferred__gte", models.F("minimum")),
                            ("maximum__gte", models.F("minimum")),
                            ("maximum__gte", models.F("preferred")),
                        ),
                        name="level_is_in_order",
                    ),
                ],
            },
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
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="open_shifts",
                        to="scheduling.period",
                    ),
                ),
                (
                    "need",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="scheduling.coverneed",
                    ),
                ),
                ("day", models.DateField()),
                (
                    "shift_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.shifttype",
                    ),
                ),
                ("times", models.CharField(max_length=11)),
                ("starts_at", models.DateTimeField()),
                ("aim", models.PositiveSmallIntegerField()),
                (
                    "offered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("offered_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("closed_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["starts_at", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("closed_at", None)),
                        fields=("need", "day"),
                        name="one_offer_per_gap",
                    )
                ],
            },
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
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="swaps",
                        to="scheduling.period",
                    ),
                ),
                (
                    "giver",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="swaps_asked",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "taker",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="swaps_taken",
                        to="scheduling.nurse",
                    ),
                ),
                (
                    "open_shift",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="claims",
                        to="scheduling.openshift",
                    ),
                ),
                ("day", models.DateField()),
                (
                    "shift_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.shifttype",
                    ),
                ),
                ("times", models.CharField(max_length=11)),
                ("return_day", models.DateField(null=True)),
                (
                    "return_shift_type",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.shifttype",
                    ),
                ),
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
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "version",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="swap",
                        to="scheduling.roster",
                    ),
                ),
            ],
            options={
                "ordering": ["starts_at", "pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("giver__isnull", False),
                                ("open_shift", None),
                                models.Q(("giver", models.F("taker")), _negated=True),
                            ),
                            models.Q(
                                ("giver", None), ("open_shift__isnull", False), ("return_day", None)
                            ),
                            _connector="OR",
                        ),
                        name="from_a_colleague_or_open",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("return_day", None), ("return_shift_type", None)),
                            models.Q(
                                ("return_day__isnull", False), ("return_shift_type__isnull", False)
                            ),
                            _connector="OR",
                        ),
                        name="whole_shift_in_return",
                    ),
                    models.CheckConstraint(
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
                    models.UniqueConstraint(
                        condition=models.Q(("state__in", ("asked", "agreed"))),
                        fields=("period", "giver", "taker", "day", "return_day"),
                        name="one_request_per_swap",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(
                            ("return_day", None), ("state__in", ("asked", "agreed"))
                        ),
                        fields=("period", "giver", "taker", "day"),
                        name="one_request_per_give_away",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("giver", None), ("state__in", ("asked", "agreed"))),
                        fields=("period", "taker", "day"),
                        name="one_claim_a_day",
                    ),
                ],
            },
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
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="uploads",
                        to="scheduling.ward",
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
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="WardRule",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ward",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rules",
                        to="scheduling.ward",
                    ),
                ),
                ("kind", models.CharField(max_length=40)),
                ("values", models.JSONField(default=dict)),
                (
                    "strength",
                    models.CharField(
                        choices=[
                            ("must", "Must"),
                            ("high", "Should (high)"),
                            ("normal", "Should (normal)"),
                            ("low", "Should (low)"),
                        ],
                        default="must",
                        max_length=6,
                    ),
                ),
                (
                    "skill",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scheduling.skill",
                    ),
                ),
                ("group", models.CharField(blank=True, max_length=40)),
                (
                    "nurse",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.nurse",
                    ),
                ),
                ("first_day", models.DateField(null=True)),
                ("last_day", models.DateField(null=True)),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("group", ""), ("skill", None)),
                            models.Q(("nurse", None), ("skill", None)),
                            models.Q(("group", ""), ("nurse", None)),
                            _connector="OR",
                        ),
                        name="rule_has_one_scope",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("last_day__gte", models.F("first_day"))),
                        name="rule_ends_after_it_starts",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Wish",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="wishes",
                        to="scheduling.contract",
                    ),
                ),
                ("day", models.DateField(null=True)),
                ("weekday", models.PositiveSmallIntegerField(null=True)),
                ("ranking", models.JSONField()),
                ("starred", models.BooleanField(default=False)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("contract", "day"), name="one_wish_per_date"),
                    models.UniqueConstraint(
                        fields=("contract", "weekday"), name="one_wish_per_weekday"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("day", None), ("weekday", None)),
                        fields=("contract",),
                        name="one_usual_wish",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("weekday", None),
                            models.Q(("day", None), ("weekday__lte", 6)),
                            _connector="OR",
                        ),
                        name="wish_has_one_scope",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("starred", False), ("day__isnull", False), _connector="OR"
                        ),
                        name="star_is_on_a_date",
                    ),
                ],
            },
        ),
    ]
