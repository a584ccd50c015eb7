"""What every view of the API shares. Each one says who may do what, and calls a service."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from http import HTTPStatus
from typing import Any, ClassVar, cast

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from rest_framework import exceptions, mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling.access import contracts_of
from scheduling.api.guards import HEAD, NURSE
from scheduling.models import Contract, User, Ward
from scheduling.services import audit

READS, WRITES = ("list", "retrieve"), ("create", "partial_update", "destroy")


def may(roles: set[str], *actions: str) -> dict[str, set[str]]:
    return dict.fromkeys(actions, roles)


class Door(viewsets.GenericViewSet[Any]):
    allowed: ClassVar[dict[str, set[str]]]
    lookup_value_regex = "[0-9]{1,15}"
    ward: Ward  # if the address names one
    roles: set[str]

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    @property
    def is_head(self) -> bool:
        return HEAD in self.roles

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with ExitStack() as self._while_answering:
            response = super().dispatch(request, *args, **kwargs)
        add_never_cache_headers(response)
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self._while_answering.enter_context(audit.acting_as(self.user))
        if "ward" in kwargs:
            self._while_answering.enter_context(timezone.override(self.ward.zone))

    def checked(
        self, shape: type[serializers.BaseSerializer[Any]], data: Any, **context: Any
    ) -> dict[str, Any]:
        serializer = shape(data=data, context={**self.get_serializer_context(), **context})
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def own_contract(self) -> Contract:
        if NURSE not in self.roles:
            raise exceptions.PermissionDenied(_("You are not a nurse of this ward. Name one."))
        return contracts_of(self.user).get(ward=self.ward)

    def page_of(self, things: Sequence[Any]) -> Response:
        page = self.paginate_queryset(things)  # type: ignore[arg-type]
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


class Resource(mixins.ListModelMixin, mixins.RetrieveModelMixin, Door):
    model: ClassVar[type[Model]]

    def rows(self) -> QuerySet[Any]:
        """All that this person may see."""
        raise NotImplementedError

    def get_queryset(self) -> QuerySet[Any]:
        is_for_schema = getattr(self, "swagger_fake_view", False)
        return self.model._default_manager.none() if is_for_schema else self.rows()

    def filter_queryset(self, queryset: Any) -> Any:
        return super().filter_queryset(queryset) if self.action == "list" else queryset

    def as_shown(self, rows: list[Any]) -> list[Any]:
        """What the serializer is given for these rows, if the timeline has more to say of them."""
        return rows

    def get_object(self) -> Any:
        return self.as_shown([super().get_object()])[0]

    def paginate_queryset(self, queryset: Any) -> Any:
        return self.as_shown(list(super().paginate_queryset(queryset) or ()))

    def answer(self, row: Model, status: int = HTTPStatus.OK) -> Response:
        """Read afresh, so that it is what a GET would give."""
        [shown] = self.as_shown([self.rows().filter(pk=row.pk).first() or row])
        return Response(self.get_serializer(shown).data, status)


class Creating(Resource):
    def save(self, row: Any, values: dict[str, Any]) -> Model:
        """`row` is None for a new one."""
        raise NotImplementedError

    def create(self, request: Request, **_rest: Any) -> Response:
        values = self.checked(self.get_serializer_class(), request.data)
        return self.answer(self.save(None, values), HTTPStatus.CREATED)


class Changing(Creating):
    def partial_update(self, request: Request, **_rest: Any) -> Response:
        row, sent = self.get_object(), request.data
        # The whole row is checked, as a page's form would be, with what was sent laid over it.
        stored = self.get_serializer(row).data
        whole = {**stored, **sent} if isinstance(sent, Mapping) else sent
        values = self.checked(self.get_serializer_class(), whole, stored=stored)
        return self.answer(self.save(row, values))


class Removing(Resource):
    def remove(self, row: Any) -> None:
        raise NotImplementedError

    def destroy(self, request: Request, **_rest: Any) -> Response:
        self.remove(self.get_object())
        return Response(status=HTTPStatus.NO_CONTENT)


def filled(row: Any, values: dict[str, Any]) -> Any:
    for name, value in values.items():
        setattr(row, name, value)
    return row
