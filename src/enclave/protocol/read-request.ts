import * as v from 'valibot';
import { wrongOption } from '../../core/components/validation.js';
import { suggest } from '../../core/suggest.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { type CallName, calls, type RequestOf } from './calls.js';
import { decode } from './codec.js';

/** Reads the body of a call, which is its name and its request. */
export function readRequest(body: Uint8Array): { name: CallName; request: RequestOf<CallName> } {
  const value = decode(body);
  const [name, request] = Array.isArray(value) ? value : [];
  if (typeof name !== 'string' || !Object.hasOwn(calls, name))
    throw new StemmaError('UNSUPPORTED', `The enclave has no call ${quote(name)}.`);
  const schema = calls[name as CallName].request;
  const { success, output, issues } = v.safeParse(schema, request, { abortEarly: true });
  if (success) return { name: name as CallName, request: output };
  const [issue] = issues;
  const field = v.getDotPath(issue) ?? 'request';
  const problem =
    issue.expected === 'never'
      ? `an enclave takes no such option. ${suggest(field, Object.keys(schema.entries))}`
      : `expected ${issue.expected ?? 'an object'}, not ${quote(issue.input)}.`;
  throw wrongOption(`${name}.${field}`, problem);
}
