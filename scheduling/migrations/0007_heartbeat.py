from django.db import migrations


class Migration(migrations.Migration):
    """Renames a model and leaves its table alone."""

    dependencies = [("scheduling", "0006_holiday_choices")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.RenameModel("Pulse", "Heartbeat"),
                migrations.AlterModelTable("Heartbeat", "scheduling_pulse"),
            ]
        )
    ]
