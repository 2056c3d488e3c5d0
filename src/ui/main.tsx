import "./styles/base.css";
import "./styles/layout.css";
import "./styles/stage.css";
import "./styles/editing.css";
import { createRoot } from "react-dom/client";
import { App } from "./App";
import { startSession } from "./opening";

const root = document.getElementById("root");
void startSession().then(() => root && createRoot(root).render(<App />));
