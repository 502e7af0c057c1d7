"""The scenario format as a JSON Schema, for completion in editors."""

import ast
import inspect
import json
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core.core_schema import ModelSchema

from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.model.values import Element


def schema_text() -> str:
    """The schema, as `etcsim schema` prints it."""
    schema = Scenario.model_json_schema(schema_generator=_Generator)
    schema["properties"]["$schema"] = {"type": "string"}
    head = {"$schema": GenerateJsonSchema.schema_dialect}
    return json.dumps(head | schema, indent=1) + "\n"


class _Generator(GenerateJsonSchema):
    """Describes keys by their docstrings, which would cost every process time to gather."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def model_schema(self, schema: ModelSchema) -> JsonSchemaValue:
        result = super().model_schema(schema)
        for model in schema["cls"].__mro__:
            if issubclass(model, Element):
                for key, text in _docstrings(model):
                    if key in model.model_fields:
                        name = model.model_fields[key].alias or key
                        result["properties"][name]["description"] = text
        return result


def _docstrings(model: type[Element]) -> Iterator[tuple[str, str]]:
    [definition] = ast.parse(inspect.getsource(model)).body
    assert isinstance(definition, ast.ClassDef)
    for statements in pairwise(definition.body):
        match statements:
            case ast.AnnAssign(target=ast.Name(id=key)), ast.Expr(ast.Constant(str(text))):
                yield key, inspect.cleandoc(text)
