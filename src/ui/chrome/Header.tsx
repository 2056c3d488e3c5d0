import type { ReactNode } from "react";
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
      <span className="scene-title">{title}</span>
      <CommandButton id="undo" />
      <CommandButton id="redo" />
      <CommandButton id="open" />
      <CommandButton id="theme" />
      <CommandButton id="inspector" />
    </header>
  );
}
