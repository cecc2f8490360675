// The view "Babel Neighbours", of all switches or of the one in the URL.

angular.module('ovBabelNeighbours', []).controller('OvBabelNeighboursCtrl', [
  '$location', '$scope', 'TableBuilderService',
  /**
   * @param {Onos.Location} $location
   * @param {Onos.Scope} $scope
   * @param {Onos.TableBuilderService} tables
   */
  function ($location, $scope, tables) {
    const { devId } = $location.search();
    $scope.device = devId;
    tables.buildTable({ scope: $scope, tag: 'babelNeighbour', query: { devId } });
  },
]);
