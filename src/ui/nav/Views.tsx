import { Component, type ReactNode, Suspense } from "react";
import { messageOf } from "../../scenario/errors";
import { PAGES, usePlace } from "./pages";

/** The view that the address names. `children` are the lab, which keeps its size and state while covered. */
export function Views({ children }: { children: ReactNode }): ReactNode {
  const id = usePlace((place) => place.page);
  const page = PAGES.find((candidate) => candidate.id === id);
  return (
    <div className="views">
      <div inert={!!page?.View}>{children}</div>
      {page?.View && (
        <main className="view" aria-label={page.label}>
          <Boundary key={id}>
            <Suspense>
              <page.View />
            </Suspense>
          </Boundary>
        </main>
      )}
    </div>
  );
}

/** A view that fails, as when its code cannot be fetched, must not take the lab's scene with it. */
class Boundary extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <p className="empty" role="alert">
        This view could not be shown. {this.state.failure}
      </p>
    );
  }
}
