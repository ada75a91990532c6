@ancillaries
Feature: What goes with a permit, and who else hears of it

  Background:
    Given a minor permit that is submitted

  @req:streetmanager.ancillary.life
  Scenario: A cabin is added and removed
    When the promoter adds a welfare cabin to the permit
    Then the ancillary information is added
    And the permit shows the ancillary information
    When the promoter removes the cabin
    Then the ancillary information is removed

  @req:streetmanager.ancillary.limits
  Scenario: A permit takes 20, each at up to 10 points
    When the promoter tries to add cabins at 11 points
    Then it is refused
    When the promoter adds cabins at 10 points
    Then it is accepted
    When the promoter adds 19 welfare cabins to the permit
    Then it is accepted
    When the promoter tries to add a welfare cabin to the permit
    Then it is refused
    And the work has not changed

  @req:streetmanager.ancillary.mapped
  Scenario: A cabin is on the map until it is removed
    When the promoter adds a welfare cabin to the permit
    Then the map of ancillary information shows it at its site, and not 500 m away
    When the promoter removes the cabin
    Then it is gone from the map of ancillary information

  @req:streetmanager.list.interested-parties
  Scenario: An authority follows the permits on a street that it does not manage
    Given the neighbour has an interest in the street
    Then the neighbour's list and CSV of permits of interest have it, unless the promoter is another
