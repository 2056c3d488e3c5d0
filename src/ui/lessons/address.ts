/** Which lesson and step the address names. */
import { type Lesson, parseLesson } from "../../analysis/lessons/lesson";
import { LESSONS } from "../../analysis/lessons/library";
import { InputError, suggest } from "../../scenario/errors";
import { unpackFragment } from "../../scenario/link";
import { addressOf } from "../nav/pages";

/** A lesson of the lab's has an id. A teacher's own travels in the fragment. */
export interface OpenLesson {
  id: string | undefined;
  fragment: string;
  lesson: Lesson;
  /** As it was written. */
  data: unknown;
}

export const LESSON_LIST = "lessons";

export function findLesson(id: string | undefined, fragment: string): OpenLesson | undefined {
  if (id === undefined) {
    const data = fragment ? unpackFragment(fragment) : undefined;
    return data === undefined ? undefined : { id, fragment, data, lesson: parseLesson(data) };
  }
  const data = LESSONS.find((entry) => entry.id === id)?.data;
  if (!data)
    throw new InputError(
      `No lesson is called "${id}". ${suggest(
        id,
        LESSONS.map((entry) => entry.id),
      )}`,
    );
  return { id, fragment: "", data, lesson: parseLesson(data) };
}

/** Steps count from 1. */
export const stepAddress = (
  { id, fragment = "" }: Partial<OpenLesson>,
  step: number,
  isPresented = false,
): string =>
  addressOf(
    LESSON_LIST,
    { lesson: id, step: String(step), present: isPresented ? "1" : undefined },
    fragment,
  );
