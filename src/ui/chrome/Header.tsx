import type { ReactNode } from "react";
import { Nav } from "../nav/Nav";
import { useScene } from "../state/scene";
import { CommandButton } from "./CommandButton";

export function Header(): ReactNode {
  const title = useScene(({ scenario }) => scenario.title);
  return (
    <header className="header">
      <h1 className="brand">
        <img src="./icon.svg" alt="" />
        <span>Phasefront</span>
      </h1>
      <Nav />
      <span className="scene-title">
        <span className="lab-only">{title}</span>
      </span>
      <CommandButton id="undo" className="lab-only" />
      <CommandButton id="redo" className="lab-only" />
      <CommandButton id="open" className="lab-only" />
      <CommandButton id="theme" />
      <CommandButton id="inspector" className="lab-only" />
    </header>
  );
}
