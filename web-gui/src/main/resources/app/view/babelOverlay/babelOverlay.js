// The Babel overlay of the topology view. It asks for a new picture for as long as it is shown.

angular.module('ovBabelOverlay', []).run([
  '$interval', '$rootScope', 'FlashService', 'NavService', 'TopoDialogService',
  'TopoOverlayService', 'WebSocketService',
  /**
   * @param {Onos.Interval} $interval
   * @param {Onos.Scope} $rootScope
   * @param {Onos.FlashService} flash
   * @param {Onos.NavService} nav
   * @param {Onos.DialogService} dialogs
   * @param {Onos.OverlayService} overlays
   * @param {Onos.WebSocketService} socket
   */
  function ($interval, $rootScope, flash, nav, dialogs, overlays, socket) {
    const REFRESH_MILLIS = 2000;
    const NO_TARGET = { prefix: '', source: '' };

    let target = NO_TARGET;
    let lastError = '';
    let draws = 0;
    /** @type {object | null} */
    let timer = null;

    const handlers = {
      /** @param {{message: string}} error */
      babelOverlayError(error) {
        // The same one comes with each refresh.
        if (error.message !== lastError) {
          lastError = error.message;
          flash.flash(error.message);
        }
      },
    };

    function draw() {
      if (socket.isConnected()) {
        // The first answers may come before the view has its switches.
        socket.sendEvent('babelOverlayDraw', { ...target, ifChanged: ++draws > 3 });
      }
    }

    /** @param {typeof NO_TARGET} wanted */
    function show(wanted) {
      target = wanted;
      lastError = '';
      draws = 0;
      draw();
    }

    function stop() {
      if (timer) {
        $interval.cancel(timer);
        socket.unbindHandlers(handlers);
        timer = null;
      }
    }

    function askForPrefix() {
      const form = dialogs.createDiv('babel-dialog');
      /** @type {(label: string, value: string) => HTMLInputElement} */
      const field = (label, value) =>
        form.append('label').text(label).append('input').property('value', value).node();
      const prefix = field('Prefix', target.prefix);
      const source = field('Source prefix, if any', target.source);
      dialogs.openDialog()
        .setTitle('Paths toward a prefix')
        .addContent(form)
        .addOk(() => show({ prefix: prefix.value, source: source.value }))
        .addCancel()
        .bindKeys();
      // Later, or the key that opened the dialog would be typed into it.
      setTimeout(() => prefix.focus());
    }

    /** @type {(view: string, tt: string, gid: string) => object} */
    const viewButton = (view, tt, gid) => ({
      gid,
      tt,
      cb: (/** @type {{id: string}} */ device) => nav.navTo(view, { devId: device.id }),
    });

    // Leaving the topology view does not deactivate its overlay, but coming back activates it.
    $rootScope.$on('$routeChangeStart', stop);

    overlays.register({
      overlayId: 'babel-overlay',
      glyphId: 'm_router',
      tooltip: 'Babel Overlay',
      activate() {
        stop();
        socket.bindHandlers(handlers);
        timer = $interval(draw, REFRESH_MILLIS);
        show(target);
      },
      deactivate() {
        stop();
        socket.sendEvent('babelOverlayClear', {});
      },
      buttons: {
        babelNeighbours: viewButton('babelNeighbours', 'Show Babel neighbours', 'm_ports'),
        babelRoutes: viewButton('babelRoutes', 'Show Babel routes', 'm_flows'),
      },
      keyBindings: {
        V: { gid: 'm_topo', tt: 'Show link states and costs', cb: () => show(NO_TARGET) },
        F: { gid: 'm_shortestPath', tt: 'Show paths toward a prefix', cb: askForPrefix },
        _keyOrder: ['V', 'F'],
      },
      hooks: {
        escape() {
          const hadTarget = target !== NO_TARGET;
          if (hadTarget) {
            show(NO_TARGET);
          }
          return hadTarget;
        },
      },
    });
  },
]);
