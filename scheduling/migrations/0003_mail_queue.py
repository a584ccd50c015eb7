import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('scheduling', '0002_audit_areas'),
    ]

    operations = [
        migrations.AddField(
            model_name='mailserver',
            name='next_turn',
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name='mailserver',
            name='taken_at',
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name='message',
            name='mail_claimed_until',
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name='message',
            name='mail_failed_at',
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name='message',
            name='mail_unanswered',
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AlterField(
            model_name='mailserver',
            name='failure',
            field=models.TextField(blank=True),
        ),
        migrations.CreateModel(
            name='AccountMail',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('mail_due', models.DateTimeField(null=True)),
                ('mail_claimed_until', models.DateTimeField(null=True)),
                ('mail_failed_at', models.DateTimeField(null=True)),
                ('mail_refusals', models.PositiveSmallIntegerField(default=0)),
                ('mail_unanswered', models.PositiveSmallIntegerField(default=0)),
                ('kind', models.CharField(choices=[('asked', 'Asked'), ('reset', 'Reset'), ('confirm', 'Confirm'), ('written', 'Written')], max_length=10)),
                ('address', models.TextField()),
                ('site', models.TextField(blank=True)),
                ('password_mark', models.CharField(blank=True, max_length=64)),
                ('subject', models.TextField(blank=True)),
                ('text', models.TextField(blank=True)),
                ('to', models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
    ]
