"""Where the API starts: who you are, the schema and its reference."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from scheduling.access import contracts_of, public
from scheduling.api.fields import Shape
from scheduling.api.guards import ANYONE
from scheduling.api.resource import Door


class IndexSerializer(Shape):
    username = serializers.CharField()
    is_administrator = serializers.BooleanField()
    head_nurse_of = serializers.ListField(child=serializers.CharField())
    nurse_of = serializers.ListField(child=serializers.CharField())
    wards = serializers.URLField()
    schema = serializers.URLField()
    docs = serializers.URLField()


class Index(Door):
    serializer_class, allowed = IndexSerializer, {"index": {ANYONE}}

    @extend_schema(operation_id="index", tags=["index"], description="Who you are here.")
    def index(self, request: Request) -> Response:
        links = {"wards": "api:wards-list", "schema": "api:schema", "docs": "api:docs"}
        return Response(
            {
                "username": self.user.username,
                "is_administrator": self.user.is_administrator,
                "head_nurse_of": [ward.slug for ward in self.user.headed_wards.all()],
                "nurse_of": [contract.ward.slug for contract in contracts_of(self.user)],
                **{name: request.build_absolute_uri(reverse(to)) for name, to in links.items()},
            }
        )


class Schema(SpectacularAPIView):
    """It holds no data, so anyone may read it. JSON, or YAML with ?format=yaml."""

    renderer_classes = [OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer]


@public
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")


class Nowhere(APIView):
    """So that a wrong address gets the API's kind of error, and not a page."""

    schema = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        raise Http404
