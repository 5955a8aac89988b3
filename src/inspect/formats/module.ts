/** A module's value, whose layout only the module knows. */
import type { ModuleValue } from '../../engine/values/module.js';
import { pointer, unknown } from '../members.js';
import type { Formats, Part } from './format.js';

export const MODULE_FORMATS: Formats = {
  moduleValue: {
    write: (out, { subject }: Part<ModuleValue>) =>
      out.struct('moduleValue', {
        type: pointer(subject.typeName, "the module's functions"),
        value: pointer('module data', "the module's own structure"),
      }),
  },
  'module data': {
    under: ['moduleValue'],
    write: (out) => out.rest('data', unknown('data', 'its size in the dump stands in')),
  },
};
