import datetime
import depot.models.fields
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Depot',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=200, unique=True, verbose_name='name')),
                ('created_at', models.DateTimeField(auto_now_add=True, verbose_name='created')),
            ],
            options={
                'verbose_name': 'depot',
                'verbose_name_plural': 'depots',
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='PlanRecord',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=200, verbose_name='name')),
                ('version', models.PositiveIntegerField(verbose_name='version')),
                ('month', models.CharField(max_length=7, verbose_name='month')),
                ('first_day', models.DateField(blank=True, null=True, verbose_name='first day')),
                ('scenario_fingerprint', models.CharField(max_length=128)),
                ('overrides', models.JSONField(default=dict)),
                ('summary', models.JSONField()),
                ('reasons', models.JSONField(default=dict)),
                ('created_at', models.DateTimeField(auto_now_add=True, verbose_name='created')),
                ('approved_at', models.DateTimeField(blank=True, null=True, verbose_name='approved')),
                ('approver_name', models.CharField(blank=True, max_length=310)),
                ('is_current', models.BooleanField(default=False, verbose_name='in force')),
                ('approved_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='approved by')),
                ('created_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='author')),
                ('depot', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='plans', to='depot.depot', verbose_name='depot')),
                ('handover_from', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='depot.planrecord')),
                ('parent', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='children', to='depot.planrecord')),
            ],
            options={
                'verbose_name': 'plan',
                'verbose_name_plural': 'plans',
                'ordering': ['-id'],
            },
        ),
        migrations.CreateModel(
            name='Job',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('plan', 'Planning'), ('replan', 'Replanning'), ('calculation', 'Calculation'), ('part', 'Part of a calculation')], max_length=12, verbose_name='kind')),
                ('titles', models.JSONField(default=dict)),
                ('calculation', models.CharField(blank=True, max_length=100)),
                ('parameters', depot.models.fields.PackedField(default=dict)),
                ('fingerprint', models.CharField(blank=True, max_length=128)),
                ('due_at', models.DateTimeField(blank=True, null=True)),
                ('state', models.CharField(choices=[('queued', 'Queued'), ('running', 'Running'), ('waiting', 'Running in parts'), ('done', 'Done'), ('failed', 'Failed'), ('cancelled', 'Cancelled')], db_index=True, default='queued', max_length=10, verbose_name='state')),
                ('stop_requested', models.BooleanField(default=False)),
                ('stage', models.CharField(blank=True, max_length=100)),
                ('fraction', models.FloatField(default=0.0)),
                ('best', models.JSONField(default=dict)),
                ('attempts', models.PositiveSmallIntegerField(default=0)),
                ('worker', models.CharField(blank=True, max_length=300)),
                ('workers_lost', models.PositiveSmallIntegerField(default=0)),
                ('worded_errors', models.JSONField(default=dict)),
                ('output', depot.models.fields.PackedField(null=True)),
                ('created_at', models.DateTimeField(auto_now_add=True, verbose_name='created')),
                ('woken_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('started_at', models.DateTimeField(blank=True, null=True, verbose_name='started')),
                ('heartbeat_at', models.DateTimeField(blank=True, null=True)),
                ('finished_at', models.DateTimeField(blank=True, null=True, verbose_name='finished')),
                ('dismissed', models.BooleanField(default=False)),
                ('created_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='author')),
                ('depot', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='jobs', to='depot.depot', verbose_name='depot')),
                ('parent', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='parts', to='depot.job')),
                ('base_plan', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='depot.planrecord')),
                ('handover_from', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='depot.planrecord')),
                ('plan', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='job', to='depot.planrecord')),
            ],
            options={
                'verbose_name': 'job',
                'verbose_name_plural': 'jobs',
                'ordering': ['-id'],
            },
        ),
        migrations.CreateModel(
            name='JobLogLine',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField(default=django.utils.timezone.now)),
                ('texts', models.JSONField()),
                ('job', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='log_lines', to='depot.job')),
            ],
            options={
                'ordering': ['id'],
            },
        ),
        migrations.CreateModel(
            name='PlanContent',
            fields=[
                ('record', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='+', serialize=False, to='depot.planrecord')),
                ('data', models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name='ScenarioContent',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('fingerprint', models.CharField(max_length=128)),
                ('packed', depot.models.fields.PackedField()),
                ('depot', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='depot.depot')),
            ],
        ),
        migrations.AddField(
            model_name='job',
            name='content',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='jobs', to='depot.scenariocontent'),
        ),
        migrations.CreateModel(
            name='ScenarioRecord',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=200, verbose_name='name')),
                ('fingerprint', models.CharField(max_length=128)),
                ('month', models.CharField(max_length=7, verbose_name='month')),
                ('row_counts', models.JSONField(default=dict)),
                ('revision', models.PositiveIntegerField(default=1, verbose_name='revision')),
                ('last_version', models.PositiveIntegerField(default=0)),
                ('created_at', models.DateTimeField(auto_now_add=True, verbose_name='created')),
                ('updated_at', models.DateTimeField(default=django.utils.timezone.now, verbose_name='changed')),
                ('content', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='records', to='depot.scenariocontent')),
                ('copied_from', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='variants', to='depot.scenariorecord')),
                ('depot', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='scenarios', to='depot.depot', verbose_name='depot')),
                ('updated_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='changed by')),
            ],
            options={
                'verbose_name': 'scenario',
                'verbose_name_plural': 'scenarios',
                'ordering': ['-updated_at', '-id'],
            },
        ),
        migrations.AddField(
            model_name='planrecord',
            name='scenario',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='plans', to='depot.scenariorecord', verbose_name='scenario'),
        ),
        migrations.AddField(
            model_name='job',
            name='scenario',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='jobs', to='depot.scenariorecord', verbose_name='scenario'),
        ),
        migrations.CreateModel(
            name='CalculationResult',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('calculation', models.CharField(max_length=100)),
                ('titles', models.JSONField()),
                ('parameters', depot.models.fields.PackedField(default=dict)),
                ('scenario_fingerprint', models.CharField(max_length=128)),
                ('created_at', models.DateTimeField(auto_now_add=True, verbose_name='created')),
                ('created_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='author')),
                ('depot', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='results', to='depot.depot', verbose_name='depot')),
                ('job', models.OneToOneField(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='result', to='depot.job')),
                ('plan', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='results', to='depot.planrecord')),
                ('scenario', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='results', to='depot.scenariorecord', verbose_name='scenario')),
            ],
            options={
                'verbose_name': 'calculation',
                'verbose_name_plural': 'calculations',
                'ordering': ['-id'],
            },
        ),
        migrations.CreateModel(
            name='Schedule',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('next_month', "Each month, roster the next one from this month's approved plan"), ('next_days', 'Each day, replan the next days')], default='next_month', max_length=12, verbose_name='what to plan')),
                ('day_of_month', models.PositiveSmallIntegerField(default=20, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(28)], verbose_name='day of the month')),
                ('day_count', models.PositiveSmallIntegerField(default=3, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(14)], verbose_name='days ahead')),
                ('time', models.TimeField(default=datetime.time(2, 0), verbose_name='time of day')),
                ('timezone', models.CharField(editable=False, max_length=64)),
                ('enabled', models.BooleanField(default=True, verbose_name='switched on')),
                ('next_run_at', models.DateTimeField(blank=True, editable=False, null=True, verbose_name='next run')),
                ('depot', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='schedules', to='depot.depot', verbose_name='depot')),
                ('scenario', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='schedules', to='depot.scenariorecord', verbose_name='scenario')),
                ('updated_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='changed by')),
            ],
            options={
                'verbose_name': 'schedule',
                'verbose_name_plural': 'schedules',
                'ordering': ['id'],
            },
        ),
        migrations.AddField(
            model_name='job',
            name='schedule',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='jobs', to='depot.schedule'),
        ),
        migrations.CreateModel(
            name='HistoryEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField(auto_now_add=True, verbose_name='when')),
                ('user_name', models.CharField(blank=True, max_length=310, verbose_name='who')),
                ('action', models.CharField(max_length=40)),
                ('subject_type', models.CharField(max_length=20)),
                ('subject_id', models.BigIntegerField()),
                ('texts', models.JSONField()),
                ('worded_details', depot.models.fields.PackedField(default=dict)),
                ('depot', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='history', to='depot.depot', verbose_name='depot')),
                ('user', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='user')),
            ],
            options={
                'verbose_name': 'history entry',
                'verbose_name_plural': 'history',
                'ordering': ['-id'],
                'indexes': [models.Index(fields=['subject_type', 'subject_id'], name='depot_histo_subject_0426d5_idx')],
            },
        ),
        migrations.CreateModel(
            name='Membership',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('role', models.CharField(choices=[('viewer', 'Viewer'), ('planner', 'Planner'), ('approver', 'Approver')], max_length=10, verbose_name='role')),
                ('depot', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='memberships', to='depot.depot', verbose_name='depot')),
                ('user', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='memberships', to=settings.AUTH_USER_MODEL, verbose_name='user')),
            ],
            options={
                'ordering': ['depot_id', 'id'],
                'constraints': [models.UniqueConstraint(fields=('depot', 'user'), name='one_role_in_a_depot')],
            },
        ),
        migrations.CreateModel(
            name='Rendering',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=200)),
                ('packed', depot.models.fields.PackedField()),
                ('plan', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='depot.planrecord')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('plan', 'key'), name='one_rendering_a_key')],
            },
        ),
        migrations.CreateModel(
            name='ResultContent',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('language', models.CharField(max_length=2)),
                ('packed', depot.models.fields.PackedField()),
                ('result', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='contents', to='depot.calculationresult')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('result', 'language'), name='one_content_a_language')],
            },
        ),
        migrations.AddConstraint(
            model_name='planrecord',
            constraint=models.UniqueConstraint(fields=('scenario', 'version'), name='one_plan_a_version'),
        ),
        migrations.AddConstraint(
            model_name='planrecord',
            constraint=models.UniqueConstraint(condition=models.Q(('first_day', None), ('is_current', True)), fields=('depot', 'month'), name='one_current_plan_a_month'),
        ),
        migrations.AddConstraint(
            model_name='planrecord',
            constraint=models.UniqueConstraint(condition=models.Q(('is_current', True)), fields=('depot', 'first_day'), name='one_current_plan_a_day'),
        ),
        migrations.AddConstraint(
            model_name='job',
            constraint=models.UniqueConstraint(fields=('schedule', 'due_at', 'kind'), name='one_job_a_tick'),
        ),
    ]
