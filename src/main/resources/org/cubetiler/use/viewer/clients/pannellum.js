const holder = /** @type {HTMLElement} */ (document.getElementById("map"));
const address = new URL(holder.dataset.source ?? "", location.href).href;
const config = await (await fetch(address)).json();
const basePath = new URL(".", address).href.slice(0, -1);
const viewer = Reflect.get(window, "pannellum").viewer(holder, { ...config, basePath });
Object.assign(window, { viewer });
