import "../styles/article.css";
import { ChartSpline, Waves } from "lucide-react";
import { lazy, type ReactNode, Suspense, use, useEffect, useRef } from "react";
import { METHODS } from "../../methods/registry";
import { parseScenario } from "../../scenario/parse";
import { type Preset, PRESETS } from "../../scenario/presets";
import type { About } from "../../solver/about";
import type { MethodDescriptor } from "../../solver/contract";
import { Link } from "../nav/Link";
import { addressOf, goTo, LAB, usePlace } from "../nav/pages";
import { showScene } from "../opening";
import { inPageWords } from "../page-words";
import { useScene } from "../state/scene";
import { Button } from "../views/controls";
import { Verification } from "./Verification";

const Formula = lazy(() => import("./Formula"));

const abouts = new Map<MethodDescriptor, Promise<About>>();

function aboutOf(method: MethodDescriptor): Promise<About> {
  const about = abouts.get(method) ?? method.about();
  abouts.set(method, about);
  return about;
}

function tryInLab(method: MethodDescriptor, preset: Preset): void {
  const scenario = parseScenario(preset.scenario);
  if (scenario.solver.method !== method.id)
    scenario.solver = { ...scenario.solver, method: method.id, options: {} };
  showScene(scenario);
  goTo(addressOf(LAB));
}

export default function Methods(): ReactNode {
  const asked = usePlace((place) => place.query.method);
  const method = METHODS.find(({ id }) => id === asked) ?? METHODS[0];
  const list = useRef<HTMLElement>(null);
  useEffect(() => {
    list.current?.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [method]);
  return (
    <div className="split">
      <nav ref={list} className="split-side contents" aria-label="Methods">
        {METHODS.map(({ id, title }) => (
          <Link
            key={id}
            href={addressOf("methods", { method: id })}
            aria-current={id === method.id ? "page" : undefined}
          >
            {title}
            <code>{id}</code>
          </Link>
        ))}
      </nav>
      <div className="split-main" key={method.id}>
        <Suspense>
          <Article method={method} />
        </Suspense>
      </div>
    </div>
  );
}

function Article({ method }: { method: MethodDescriptor }): ReactNode {
  const about = use(aboutOf(method));
  const obstacle = useScene(({ scenario }) => inPageWords(method.obstacle(scenario) ?? "", scenario));
  const preset = PRESETS.find(({ id }) => id === about.preset);
  const misprints = about.misprints.map(({ where, correction }) => (
    <>
      <strong>{where}:</strong> {correction}
    </>
  ));
  const sources = about.citations.map(({ authors, title, venue }) => (
    <>
      {authors}, <cite>{title}</cite>
      {venue && `, ${venue}`}.
    </>
  ));
  return (
    <article className="article">
      <h2>{method.title}</h2>
      {about.description.map((paragraph) => (
        <p key={paragraph}>{paragraph}</p>
      ))}
      <div className="row">
        {preset && <Button label="Try it in the lab" icon={Waves} onClick={() => tryInLab(method, preset)} />}
        {method.schemes && (
          <Link className="button outlined" href={addressOf("dispersion", { schemes: method.id })}>
            <ChartSpline aria-hidden />
            See its dispersion
          </Link>
        )}
      </div>
      <p className="note">
        {obstacle
          ? `It cannot solve the lab's present scene. ${obstacle}`
          : "It can solve the lab's present scene."}
      </p>
      <h3>Equations</h3>
      <Suspense>
        {about.equations.map((equation) => (
          <Formula key={equation.label} {...equation} />
        ))}
      </Suspense>
      <List title="Reach" items={about.reach} />
      <List title="Limits" items={about.limits} />
      <List title="Misprints that we correct" items={misprints} />
      <List title="What we add" items={about.ours} />
      <List title="Sources" items={sources} />
      <h3>Check it</h3>
      <p>
        Runs the cases here, on the lab's own engine. Each value is set beside the one that the paper prints,
        an exact solution, the order that theory gives, or a separate prototype of the paper's formulas.
      </p>
      <Verification paper={about.verify} />
    </article>
  );
}

function List({ title, items }: { title: string; items: ReactNode[] }): ReactNode {
  if (items.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <ul>
        {items.map((item, i) => (
          <li key={i}>{item}</li>
        ))}
      </ul>
    </>
  );
}
