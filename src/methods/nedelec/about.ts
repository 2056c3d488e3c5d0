import { CURL_CURL, FACETS, FIRST_ORDER_ABSORBER, NO_WAVES, POTENTIAL } from "../../edge/about";
import type { About } from "../../solver/about";

export const about: About = {
  ...CURL_CURL,
  description: [
    "Each tetrahedron carries every vector polynomial up to the degree. Neighbours share the tangential part on their common face, and leave the normal part free to jump, as the true field does at a change of material. Gradients then lie exactly in the kernel of the curl, so no false mode appears.",
    "Pick it for cavities and conducting media on general meshes. It has about a third of curl-curl DG's unknowns and three times its step, but must solve with the mass matrix at each one.",
  ],
  limits: [
    "The mass solve takes longer as the degree rises: about 25, 55 and 95 iterations for eight digits.",
    FACETS,
    FIRST_ORDER_ABSORBER,
    NO_WAVES,
  ],
  ours: [
    "The basis, which the paper only cites.",
    "CG is preconditioned by the inverses of overlapping element blocks, since incomplete Cholesky is serial.",
    "The stiffness is applied as CᵀC, which stays semidefinite in float32.",
    POTENTIAL,
  ],
};
