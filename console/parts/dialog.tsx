import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { address } from "../address.js";
import { createStore } from "../store.js";

interface Opened {
  title: string;
  content: VNode;
}

// The dialog belongs to the page, since the row that opened it may be gone once its action is recorded.
const opened = createStore<Opened | null>(null);

interface OpenerProps extends Opened {
  label: string;
  primary?: boolean;
}

/** `title` names the button for a screen reader too, so it begins with `label`. */
export function DialogButton({ label, title, content, primary }: OpenerProps): VNode {
  const look = primary ? "small primary" : "small";
  return (
    <button type="button" class={look} aria-label={title} onClick={() => opened.set({ title, content })}>
      {label}
    </button>
  );
}

function Modal({ shown }: { shown: Opened }): VNode {
  const { title, content } = shown;
  // The event comes a frame after the closing, and another dialog may be open by then.
  const forget = (): void => void (opened.get() === shown && opened.set(null));
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>("form input, form select, form button")?.focus();
    return () => {
      if (!opener?.isConnected) document.querySelector("main")?.focus({ preventScroll: true });
    };
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby="dialog-title" onClose={forget}>
      <div class="card-head">
        <h2 id="dialog-title">{title}</h2>
        <button type="button" class="small" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </div>
      {content}
    </dialog>
  );
}

export function Dialog(): VNode | null {
  const current = opened.use();
  useLayoutEffect(() => opened.set(null), [address.use().href]);
  return current && <Modal key={current} shown={current} />;
}
