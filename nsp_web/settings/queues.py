"""Celery: the broker, the two queues and what runs by the clock."""

from nsp_web import redis_url, service_urls

REDIS_URL = service_urls.read("REDIS_URL")
CELERY_BROKER_URL = redis_url.for_broker(REDIS_URL) if REDIS_URL else "sqlite://"
CELERY_BROKER_TRANSPORT = None if REDIS_URL else "nsp_web.broker:Transport"
# A page must not wait for a broker that is down or paused: the sweep sends the run again.
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "socket_connect_timeout": 2,
    "socket_timeout": 3,  # more than the second for which a worker's BRPOP blocks
    "socket_keepalive": True,
    "max_retries": 0,
}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None  # A worker waits for it however long it takes.
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_DISABLE_PREFETCH = bool(REDIS_URL)  # so a busy worker leaves runs to an idle one
CELERY_WORKER_ENABLE_REMOTE_CONTROL = bool(REDIS_URL)  # for `celery inspect ping`
# Solves have a queue and a worker of their own, so that a long one never holds up the sweep.
CELERY_TASK_DEFAULT_QUEUE = "chores"
CELERY_TASK_ROUTES = {"scheduling.tasks.solve_run": {"queue": "solves"}}
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "scheduling.tasks.sweep_runs", "schedule": 5, "options": {"expires": 15}},
    "mail": {"task": "scheduling.tasks.send_mail", "schedule": 5, "options": {"expires": 15}},
    "swaps": {
        "task": "scheduling.tasks.lapse_requests",
        "schedule": 60,
        "options": {"expires": 180},
    },
    "tidy": {"task": "scheduling.tasks.tidy", "schedule": 3600, "options": {"expires": 3600}},
    "deadlines": {
        "task": "scheduling.tasks.keep_deadlines",
        "schedule": 60,
        "options": {"expires": 180},
    },
}
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # in memory: there is no state worth a file
