"""Spreadsheets in and out."""

from django.urls import include, path

from scheduling.views import exports, imports

_ward = [
    path("import/", imports.choose_file, name="import"),
    path("import/<int:upload_id>/", imports.preview, name="import-preview"),
    path("import/<int:upload_id>/finish/", imports.finish, name="finish-import"),
    path("import/<int:upload_id>/cancel/", imports.cancel, name="cancel-import"),
    path("import/answers/<int:answer_id>/forget/", imports.forget, name="forget-answer"),
    path("import/<slug:what>-template.<slug:ending>", exports.template, name="import-template"),
    path("export/<slug:what>.<slug:ending>", exports.stored, name="export"),
]

urlpatterns = [
    path("wards/<slug:ward>/", include(_ward)),
    path("rosters/<int:roster>/export.<slug:ending>", exports.roster, name="export-roster"),
]
