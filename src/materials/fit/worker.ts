/** A fit can take seconds, so the page runs it here. */
import { expose } from "comlink";
import { fitMaterial } from ".";

expose(fitMaterial);
