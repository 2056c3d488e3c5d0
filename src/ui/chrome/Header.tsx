import { MenuIcon } from "lucide-react";
import type { ReactNode } from "react";
import { COMMANDS } from "../commands";
import { Nav } from "../nav/Nav";
import { useScene } from "../state/scene";
import { CommandButton } from "./CommandButton";
import { Menu } from "./Menu";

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
      <CommandButton id="redo" className="lab-only roomy" />
      <CommandButton id="gallery" className="lab-only" showsLabel />
      <CommandButton id="share" className="lab-only primary" showsLabel />
      <CommandButton id="theme" className="roomy" />
      <CommandButton id="inspector" className="lab-only" />
      <Menu label="Menu" className="lab-only" commands={COMMANDS.filter(({ isInMenu }) => isInMenu)}>
        <MenuIcon aria-hidden />
      </Menu>
    </header>
  );
}
