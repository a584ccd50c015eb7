"""Signing up, people and their roles."""

from django.urls import path

from scheduling.views.accounts import audit, hospital, joining, links, personal_data, tokens

urlpatterns = [
    path("hospital/", hospital.overview, name="hospital"),
    path("hospital/wards/add/", hospital.add_ward, name="add-ward"),
    path("hospital/invite/", hospital.invite, name="invite"),
    path("hospital/people/<int:user_id>/", hospital.person, name="person"),
    path("hospital/people/<int:user_id>/reset/", hospital.reset_link, name="reset-link"),
    path(
        "hospital/people/<int:user_id>/second-step/",
        hospital.remove_second_step,
        name="remove-second-step",
    ),
    path("hospital/people/<int:user_id>/nurse/", links.link_nurse, name="link-nurse"),
    path("hospital/people/<int:user_id>/nurse/confirm/", links.confirm_nurse, name="confirm-nurse"),
    path("hospital/people/<int:user_id>/nurse/unlink/", links.unlink_nurse, name="unlink-nurse"),
    path(
        "hospital/people/<int:user_id>/sign-in/unlink/", links.unlink_sign_in, name="unlink-sign-in"
    ),
    path("hospital/mail-domains/", hospital.mail_domains, name="mail-domains"),
    path("hospital/who-sees-cost/", hospital.who_sees_cost, name="who-sees-cost"),
    path("hospital/second-step/", hospital.require_second_step, name="require-second-step"),
    path("hospital/audit/", audit.of_hospital, name="audit"),
    path("hospital/audit/sign-ins/", audit.sign_ins, name="sign-ins"),
    path("wards/<slug:ward>/audit/", audit.of_ward, name="ward-audit"),
    path("hospital/personal-data/", personal_data.listing, name="personal-data"),
    path(
        "hospital/personal-data/<slug:table>/<int:pk>/",
        personal_data.download,
        name="download-personal-data",
    ),
    path(
        "hospital/personal-data/<slug:table>/<int:pk>/anonymise/",
        personal_data.anonymise,
        name="anonymise",
    ),
    path("me/data/", personal_data.mine, name="my-data"),
    path("me/tokens/", tokens.listing, name="tokens"),
    path("me/tokens/<int:token_id>/revoke/", tokens.revoke, name="revoke-token"),
    path("", joining.home, name="home"),
    path("setup/", joining.setup, name="setup"),
    path("join/<slug:token>/", joining.join, name="join"),
]
