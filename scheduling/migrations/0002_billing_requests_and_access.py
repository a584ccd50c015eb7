import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('scheduling', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='ward',
            name='approves_legal_swaps',
            field=models.BooleanField(default=False, verbose_name='Swaps and open shifts that break no rule need no approval'),
        ),
        migrations.AddField(
            model_name='ward',
            name='cost_centre',
            field=models.CharField(blank=True, max_length=40, verbose_name='cost centre'),
        ),
        migrations.CreateModel(
            name='AuditEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField(default=django.utils.timezone.now)),
                ('area', models.CharField(choices=[('rosters', 'Rosters'), ('rules', 'Rules and cover'), ('staff', 'Staff'), ('leave', 'Leave'), ('rates', 'Rates and billing'), ('roles', 'Roles and access'), ('exports', 'Exports')], max_length=10)),
                ('what', models.TextField()),
                ('by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('nurse', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='scheduling.nurse')),
                ('ward', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='scheduling.ward')),
            ],
        ),
        migrations.CreateModel(
            name='Message',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('topic', models.CharField(choices=[('roster', 'A roster is published'), ('change', 'My shifts change'), ('wishes', 'Wishes open, and reminders'), ('leave', 'Leave requests and decisions'), ('swap', 'Swap requests and decisions'), ('open shift', 'Open shifts')], max_length=12)),
                ('subject', models.CharField(max_length=300)),
                ('text', models.TextField(blank=True)),
                ('path', models.CharField(max_length=200)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('to', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='inbox', to=settings.AUTH_USER_MODEL)),
            ],
        ),
    ]
