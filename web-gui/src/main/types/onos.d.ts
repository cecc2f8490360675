// As much of AngularJS and of ONOS's classic GUI as the scripts under app/view use.

declare const angular: { module(name: string, requires: string[]): Onos.Module };

declare namespace Onos {
  /** The names of services, then the function that takes them. */
  type Injected = (string | Function)[];

  interface Module {
    run(block: Injected): Module;
    controller(name: string, constructor: Injected): Module;
  }

  interface Interval {
    (action: () => void, millis: number): object;
    cancel(timer: object): void;
  }

  interface Location {
    search(): Record<string, string | undefined>;
  }

  interface Scope {
    device?: string;
    payloadParams?: object;
    $on(event: string, listener: () => void): void;
  }

  /** Of D3. Its node is asked for only where it is an input. */
  interface Selection {
    append(tag: string): Selection;
    text(text: string): Selection;
    property(name: string, value: string): Selection;
    node(): HTMLInputElement;
  }

  interface Dialog {
    setTitle(title: string): Dialog;
    addContent(content: Selection): Dialog;
    addOk(action: () => void): Dialog;
    addCancel(): Dialog;
    bindKeys(): void;
  }

  interface DialogService {
    createDiv(cssClass: string): Selection;
    openDialog(): Dialog;
  }

  interface FlashService {
    flash(text: string): void;
  }

  interface NavService {
    navTo(view: string, query: object): void;
  }

  interface OverlayService {
    register(overlay: {
      overlayId: string;
      glyphId: string;
      tooltip: string;
      activate(): void;
      deactivate(): void;
      buttons: Record<string, object>;
      keyBindings: { _keyOrder: string[]; [key: string]: object };
      hooks: { escape(): boolean };
    }): void;
  }

  interface TableBuilderService {
    buildTable(table: { scope: Scope; tag: string; query: object }): void;
  }

  interface WebSocketService {
    isConnected(): boolean;
    sendEvent(type: string, payload: object): void;
    bindHandlers(handlers: Record<string, Function>): void;
    unbindHandlers(handlers: Record<string, Function>): void;
  }
}
