// The view "Babel Routes", of all switches or of the one in the URL.

angular.module('ovBabelRoutes', []).controller('OvBabelRoutesCtrl', [
  '$location', '$scope', 'TableBuilderService',
  /**
   * @param {Onos.Location} $location
   * @param {Onos.Scope} $scope
   * @param {Onos.TableBuilderService} tables
   */
  function ($location, $scope, tables) {
    const { devId } = $location.search();
    $scope.device = devId;
    $scope.payloadParams = { text: '' };
    tables.buildTable({ scope: $scope, tag: 'babelRoute', query: { devId } });
  },
]);
