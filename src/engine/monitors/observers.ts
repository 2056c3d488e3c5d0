/** One view of a discretisation for the monitors, whatever the scene's dimension. */
import { toPoint } from "../../geometry/rings";
import { toVector, type Vector } from "../../geometry/vectors";
import { scaleTerms } from "../../numerics/sparse";
import { isInSpace } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import { planarFields, solidFields } from "../../scenario/fields";
import type { Scenario } from "../../scenario/schema";
import type { Discretisation, EdgePiece, Sample } from "../../solver/contract";
import type { OpenSides, SolidDiscretisation } from "../../solver/solid-contract";

export interface PieceShape {
  at: Vector;
  normal: Vector;
  /** Its length, or in 3D its area. */
  size: number;
  depth?: number;
  /** In 3D, the tangent that its scalar is the electric field along. */
  along?: Vector;
}

/** The power leaving through a piece is scalar × outwardFlux × size. */
export interface Piece extends Pick<EdgePiece, "scalar" | "outwardFlux"> {
  shape: PieceShape;
}

export interface Observers extends Pick<Discretisation, "surrounding" | "splitting"> {
  sample(field: string, at: readonly number[]): Sample;
  sampleIncident(at: readonly number[]): ReturnType<Discretisation["sampleIncident"]>;
  edge(): Piece[];
}

export const observersOf = (
  scenario: Scenario,
  discretisation: Discretisation | SolidDiscretisation,
): Observers =>
  isInSpace(scenario)
    ? solidObservers(scenario, discretisation as SolidDiscretisation)
    : planarObservers(scenario, discretisation as Discretisation);

const named = <Field extends { name: string }>(fields: Field[], name: string): Field =>
  fields.find((field) => field.name === name) ?? fields[0];

function planarObservers({ physics }: Scenario, discretisation: Discretisation): Observers {
  return {
    sample(name, at) {
      const { component, sign } = named(planarFields(physics), name);
      const { terms, timeOffset } = discretisation.sample(component, toPoint(at));
      return { terms: scaleTerms(terms, sign), timeOffset };
    },
    sampleIncident: (at) => discretisation.sampleIncident(toPoint(at)),
    edge: () =>
      discretisation.edge().map(({ at, normal, length, depth, scalar, outwardFlux }) => ({
        shape: { at: toVector(at), normal: toVector(normal), size: length, depth },
        scalar,
        outwardFlux,
      })),
    surrounding: () => discretisation.surrounding(),
    splitting: (frequency) => discretisation.splitting(frequency),
  };
}

function solidObservers({ physics }: Scenario, discretisation: SolidDiscretisation): Observers {
  const open = (): OpenSides => {
    if (discretisation.open) return discretisation.open;
    throw InputError.at(
      ["solver", "method"],
      'This method cannot measure waves that enter or leave a 3D scene. Use "conformal".',
    );
  };
  return {
    sample: (name, at) => discretisation.sample(named(solidFields(physics), name).component, toVector(at)),
    sampleIncident: (at) => open().sampleIncident(toVector(at)),
    edge: () =>
      open()
        .surface()
        .map(({ electric, magnetic, area, ...shape }) => ({
          shape: { ...shape, size: area },
          scalar: electric,
          outwardFlux: magnetic,
        })),
    surrounding: () => open().surrounding(),
    splitting: (frequency) => discretisation.splitting(frequency),
  };
}
