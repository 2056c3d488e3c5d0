/** Lets an error's remedy cross from a worker. By itself, comlink carries only the name, message and stack. */
import { transferHandlers } from "comlink";
import { type Remedy, remedyOf } from "../scenario/errors";

const plain = transferHandlers.get("throw");

if (plain) {
  transferHandlers.set("throw", {
    ...plain,
    serialize(thrown) {
      const [wire, transferables] = plain.serialize(thrown) as [
        { value: { remedy?: Remedy } },
        Transferable[],
      ];
      const remedy = remedyOf((thrown as { value: unknown }).value);
      if (remedy) wire.value.remedy = remedy;
      return [wire, transferables];
    },
  });
}
