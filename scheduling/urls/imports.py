"""Spreadsheets in and out."""

from django.urls import include, path

from scheduling.views.imports import exports, uploading

_ward = [
    path("import/", uploading.choose_file, name="import"),
    path("import/<int:upload_id>/", uploading.preview, name="import-preview"),
    path("import/<int:upload_id>/finish/", uploading.finish, name="finish-import"),
    path("import/<int:upload_id>/cancel/", uploading.cancel, name="cancel-import"),
    path("import/answers/<int:answer_id>/forget/", uploading.forget, name="forget-answer"),
    path("import/<slug:what>-template.<slug:ending>", exports.template, name="import-template"),
    path("export/<slug:what>.<slug:ending>", exports.stored, name="export"),
]

urlpatterns = [
    path("wards/<slug:ward>/", include(_ward)),
    path("rosters/<int:roster>/export.<slug:ending>", exports.roster, name="export-roster"),
]
