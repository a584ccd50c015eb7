"""Swaps, give-aways and open shifts."""

from django.urls import path

from scheduling.views.swaps import approving, my_swaps, open_shifts

_HERS, _HEADS = "wards/<slug:ward>/me/swaps/", "wards/<slug:ward>/swaps/"

urlpatterns = [
    path(_HERS, my_swaps.listing, name="my-swaps"),
    path(f"{_HERS}new/<str:day>/", my_swaps.ask, name="swap-shift"),
    path(f"{_HERS}<int:swap_id>/accept/", my_swaps.accept, name="accept-swap"),
    path(f"{_HERS}<int:swap_id>/decline/", my_swaps.decline, name="decline-swap"),
    path(f"{_HERS}<int:swap_id>/withdraw/", my_swaps.withdraw, name="withdraw-swap"),
    path(f"{_HERS}open/<int:open_shift_id>/claim/", my_swaps.claim, name="claim-shift"),
    path(_HEADS, approving.listing, name="swaps"),
    path(f"{_HEADS}<int:swap_id>/approve/", approving.approve, name="approve-swap"),
    path(f"{_HEADS}<int:swap_id>/refuse/", approving.refuse, name="refuse-swap"),
    path(f"{_HEADS}open/offer/", open_shifts.offer, name="offer-shifts"),
    path(f"{_HEADS}open/<int:open_shift_id>/back/", open_shifts.take_back, name="take-back-shift"),
    path("drafts/<int:draft>/keep-swaps/", approving.keep_in_draft, name="keep-swaps"),
]
