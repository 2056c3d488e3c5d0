import "../styles/dialogs.css";
import { type ReactNode, useMemo, useState } from "react";
import { encode } from "uqr";
import { LONGEST_SAFE_LINK, packFragment } from "../../scenario/link";
import { CommandButton } from "../chrome/CommandButton";
import { Dialog } from "../chrome/Dialog";
import { currentDocument } from "../state/saved-view";
import { currentScenario } from "../state/scene";
import { closeDialog } from "../state/view";
import { CopyField } from "./CopyField";

/** The most bytes that any QR code holds. */
const QR_CAPACITY = 2953;

const escapeAttribute = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

export function Share(): ReactNode {
  const fragment = useMemo(() => packFragment(currentDocument()), []);
  const [isLarge, setLarge] = useState(false);
  const base = location.origin + location.pathname;
  const link = `${base}#${fragment}`;
  const title = escapeAttribute(currentScenario().title || "Phasefront");
  const snippet = `<iframe src="${escapeAttribute(base)}?embed#${fragment}" title="${title}" width="800" height="500" style="border:0" allowfullscreen></iframe>`;
  const isLocal = ["localhost", "127.0.0.1"].includes(location.hostname);
  return (
    <Dialog title="Share" isWide={isLarge} onClose={closeDialog}>
      <CopyField label="Link" text={link} isPrimary />
      <p className="note">
        {link.length.toLocaleString("en")} characters. The link holds the whole scene, and nothing is
        uploaded.
        {isLocal && " This address works only on this computer; host the built site to share with others."}
      </p>
      {link.length > LONGEST_SAFE_LINK && (
        <div className="row caution">
          <span className="grow">Mail and chat programs may cut a link this long. A file is safer.</span>
          <CommandButton id="save" className="outlined" showsLabel />
        </div>
      )}
      <h3>For a class</h3>
      {link.length > QR_CAPACITY ? (
        <p className="note">This link is too long for a QR code.</p>
      ) : (
        <button
          type="button"
          className="qr"
          aria-label="Enlarge the QR code"
          aria-pressed={isLarge}
          title="Click to enlarge"
          onClick={() => setLarge(!isLarge)}
        >
          <QrCode text={link} />
        </button>
      )}
      <h3>In your own page</h3>
      <CopyField label="Embed code" text={snippet} />
    </Dialog>
  );
}

function QrCode({ text }: { text: string }): ReactNode {
  const { size, data } = useMemo(() => encode(text, { ecc: "L", border: 4 }), [text]);
  const modules = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg viewBox={`0 0 ${size} ${size}`} shapeRendering="crispEdges" aria-hidden>
      <rect width={size} height={size} fill="#fff" />
      <path d={modules.join("")} fill="#000" />
    </svg>
  );
}
