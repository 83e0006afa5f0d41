import type { Catalog } from '../core/components/catalog.js';
import { Component, type ComponentClass } from '../core/components/component.js';
import { defaultOf, type Option, type OptionSet, type Shape } from '../core/components/option.js';
import { type JsonObject, mapValues } from '../core/json.js';
import { recipeOptions } from './recipe.js';

const link = (name: string): JsonObject => ({ $ref: `#/definitions/${name}` });

/** The JSON Schema (draft 7) of the recipes that a catalog can build. */
export function recipeSchema(catalog: Catalog): JsonObject {
  const classes = catalog.classes();
  const kinds = [...new Set(classes.map(({ kind }) => kind))];
  const recipe = objectSchema(recipeOptions);
  const named = {
    type: 'object',
    additionalProperties: { anyOf: kinds.map((kind) => link(`kind-${kind}`)) },
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Stemma recipe',
    ...recipe,
    properties: {
      ...recipe.properties,
      components: { description: recipeOptions.components.help, ...named },
    },
    definitions: Object.fromEntries([
      ['reference', objectSchema({ ref: { shape: { is: 'string' }, help: 'A name among the components.' } })],
      ...kinds.map((kind) => [`kind-${kind}`, kindSchema(catalog.classes(kind))]),
      ...classes.map((Class) => [Class.definition.type, componentSchema(Class)]),
    ]),
  };
}

function kindSchema(classes: readonly ComponentClass[]): JsonObject {
  const types = classes.map(({ definition }) => definition.type);
  return { anyOf: [{ enum: types }, link('reference'), ...types.map(link)] };
}

function componentSchema({ definition: { type, help, options = {} } }: ComponentClass): JsonObject {
  const { properties, required, ...rest } = objectSchema(options);
  return {
    description: help,
    ...rest,
    properties: { type: { const: type }, ...properties },
    required: ['type', ...required],
  };
}

function objectSchema(options: OptionSet): JsonObject & { properties: JsonObject; required: string[] } {
  return {
    type: 'object',
    properties: mapValues(options, optionSchema),
    required: Object.keys(options).filter(
      (name) => options[name].default === undefined && !options[name].optional,
    ),
    additionalProperties: false,
  };
}

function optionSchema(option: Option): JsonObject {
  const value = defaultOf(option);
  const simple = value instanceof Component || option.shape.is === 'list' ? undefined : (value as JsonObject);
  return { description: option.help, default: simple, ...shapeSchema(option.shape) };
}

function shapeSchema(shape: Shape): JsonObject {
  switch (shape.is) {
    case 'integer':
    case 'number':
      return {
        type: shape.is,
        minimum: shape.min,
        maximum: shape.max,
        exclusiveMinimum: shape.above,
        exclusiveMaximum: shape.below,
      };
    case 'boolean':
      return { type: 'boolean' };
    case 'string':
    case 'pattern':
      return { type: 'string' };
    case 'json':
      return {};
    case 'choice':
      return { enum: shape.choices };
    case 'list':
      return { type: 'array', items: shapeSchema(shape.item), minItems: shape.minLength };
    case 'record':
      return { type: 'object', additionalProperties: shapeSchema(shape.item) };
    case 'component':
      return { allOf: [link(`kind-${shape.kind}`)] };
  }
}
