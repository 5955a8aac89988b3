/**
 * A value too large to keep, sized in parts while it streams by. That can only be done for the targets that were named
 * in advance. Past every threshold, a collection's members cost the same under any settings, so one meter serves each
 * layout. A list is cut into nodes for each target.
 */
import type { Target } from '../../target/target.js';
import { Meter } from '../meter.js';
import type { History, ValueShape } from '../shape.js';
import { sharesIntegers } from '../string.js';
import { ListForecast } from './list-forecast.js';
import { meterMembers } from './members.js';

export interface Question {
  readonly target: Target;
  readonly history: History;
}

function membersLayout({ target, history }: Question): string {
  const sharing = target.profile.elementsAreObjects && sharesIntegers(target, history === 'loaded');
  return `${target.profile.name} ${target.allocator.name} ${sharing}`;
}

function listLayout(question: Question): string {
  const { listMaxSize, listCompressDepth, listMaxEntries, listMaxValue } = question.target.settings;
  return [
    membersLayout(question),
    question.history,
    listMaxSize,
    listCompressDepth,
    listMaxEntries,
    listMaxValue,
  ].join();
}

function found<T>(parts: ReadonlyMap<string, T>, layout: string): T {
  const part = parts.get(layout);
  if (part === undefined) throw new Error(`A large value was not sized for ${layout}: name the target in alsoFor.`);
  return part;
}

export class Overflow {
  private readonly members = new Map<string, { meter: Meter; history: History }>();
  private readonly lists = new Map<string, ListForecast>();

  constructor(
    private readonly shape: ValueShape,
    questions: readonly Question[],
  ) {
    for (const question of questions) {
      const { target, history } = question;
      if (shape.type === 'list') this.lists.set(listLayout(question), new ListForecast().begin(target, shape, history));
      else {
        const meter = new Meter(target);
        meter.reset();
        this.members.set(membersLayout(question), { meter, history });
      }
    }
  }

  /** Sizes the elements or nodes that the shape holds, and empties it. */
  drain(): void {
    const { shape } = this;
    for (const { meter, history } of this.members.values()) meterMembers(meter, shape.type, shape.elements, history, 0);
    for (const list of this.lists.values()) list.add(shape.nodes);
    shape.elements.count = 0;
    shape.nodes.clear();
  }

  membersFor(question: Question): Meter {
    return found(this.members, membersLayout(question)).meter;
  }

  listFor(question: Question): ListForecast {
    return found(this.lists, listLayout(question));
  }
}
